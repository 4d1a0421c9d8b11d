// Package manual lays out the manual's Markdown as plain text for a terminal.
//
// No line is wider than was asked for, and no word is left out.
package manual

import (
	"fmt"
	"strings"

	"github.com/yuin/goldmark/v2/ast"
	"github.com/yuin/goldmark/v2/extension"
	tables "github.com/yuin/goldmark/v2/extension/ast"
	"github.com/yuin/goldmark/v2/parser"

	"flexz/internal/display"
)

// narrowest is the least width that pages are laid out for.
const narrowest = 30

// Render returns a page in lines of at most width columns, or 30 if that is more.
func Render(markdown []byte, width int) string {
	root := parser.New(parser.WithExtensions(extension.NewTableParser())).Parse(markdown)
	return strings.Join(page(markdown).blocks(root, max(width, narrowest)), "\n") + "\n"
}

// A page is the Markdown that the nodes of its syntax tree point into.
type page []byte

// blocks lays out the children of parent, with blank lines between them.
func (p page) blocks(parent ast.Node, width int) (lines []string) {
	for node := range parent.Children() {
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, p.block(node, width)...)
	}
	return lines
}

func (p page) block(node ast.Node, width int) []string {
	switch node := node.(type) {
	case *ast.Heading:
		lines, rule := wrap(p.inline(node), width), "-"
		if node.Level == 1 {
			rule = "="
		}
		return append(lines, strings.Repeat(rule, widest(lines)))
	case *ast.CodeBlock:
		var lines []string
		for line := range strings.Lines(node.Value.Str(p)) {
			lines = append(lines, foldCode(strings.TrimRight(line, " \r\n"), width-2)...)
		}
		return indent("  ", lines)
	case *ast.HTMLBlock:
		return wrap(node.Value.Str(p), width)
	case *ast.Blockquote:
		return indent("  ", p.blocks(node, width-2))
	case *ast.List:
		return p.list(node, width)
	case *tables.Table:
		var t table
		p.addRows(&t, node)
		return t.layOut(width)
	}
	return wrap(p.inline(node), width)
}

func (p page) list(list *ast.List, width int) (lines []string) {
	for item, number := list.FirstChild(), list.Start; item != nil; item, number = item.NextSibling(), number+1 {
		marker := "- "
		if list.IsOrdered() {
			marker = fmt.Sprint(number, ". ")
		}
		lines = append(lines, indent(marker, p.blocks(item, width-len(marker)))...)
	}
	return lines
}

// addRows adds the rows that parent is or holds to t.
func (p page) addRows(t *table, parent ast.Node) {
	var row []string
	for node := range parent.Children() {
		cell, ok := node.(*tables.TableCell)
		if !ok {
			p.addRows(t, node)
			continue
		}
		row = append(row, p.inline(cell))
		if len(t.rows) == 0 && cell.Alignment == tables.AlignRight {
			t.align += "r"
		} else if len(t.rows) == 0 {
			t.align += "l"
		}
	}
	if row != nil {
		t.rows = append(t.rows, row)
	}
}

// inline returns the text within parent. Code keeps its backquotes, which tell a
// variable from a word, and a link to a page becomes the command that prints it.
func (p page) inline(parent ast.Node) string {
	var out strings.Builder
	for node := range parent.Children() {
		switch node := node.(type) {
		case *ast.Text:
			out.WriteString(node.Value.Value(p))
			if node.SoftLineBreak() || node.HardLineBreak() {
				out.WriteByte(' ')
			}
		case *ast.CodeSpan:
			out.WriteString("`" + node.Value.Value(p) + "`")
		case *ast.Strong: // it marks the best figure in a table
			out.WriteString("*" + p.inline(node) + "*")
		case *ast.RawHTML:
			out.WriteString(node.Value.Value(p))
		case *ast.AutoLink:
			out.WriteString(node.Destination.Value(p))
		case *ast.Image:
			fmt.Fprintf(&out, "[%s: %s]", node.Destination.Value(p), p.inline(node))
		case *ast.Link:
			out.WriteString(p.inline(node) + reference(node.Destination.Value(p)))
		default:
			out.WriteString(p.inline(node))
		}
	}
	return out.String()
}

func reference(destination string) string {
	file, _, _ := strings.Cut(destination, "#")
	topic, isPage := strings.CutSuffix(file, ".md")
	switch {
	case file == "":
		return ""
	case isPage && !strings.Contains(topic, "/"):
		return " (flexz help " + topic + ")"
	}
	return " (" + destination + ")"
}

// indent puts marker before the first line, and as many spaces before the others.
func indent(marker string, lines []string) (indented []string) {
	for _, line := range lines {
		indented = append(indented, strings.TrimRight(marker+line, " "))
		marker = strings.Repeat(" ", display.Width(marker))
	}
	return indented
}
