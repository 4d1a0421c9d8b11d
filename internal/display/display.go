// Package display makes bytes, names and tables safe and readable in a terminal.
package display

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/mattn/go-runewidth"
)

// Name returns a file name as it is, or quoted if it holds anything that a
// terminal would not simply print.
func Name(name string) string {
	if name != "" && utf8.ValidString(name) && strings.IndexFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) < 0 {
		return name
	}
	return strconv.Quote(name)
}

// Text spells any bytes in printable characters, with Go's escapes for the rest.
func Text(text []byte) string {
	quoted := strconv.Quote(string(text))
	return strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}

// Width returns how many columns s takes.
func Width(s string) int { return runewidth.StringWidth(s) }

// Columns is the width that text is laid out for.
const Columns = 80

// Clip shortens s to so many columns.
func Clip(s string, width int) string { return runewidth.Truncate(s, width, "...") }

// Wrap joins words into lines that fit Columns, each after indent.
func Wrap(indent string, words []string) string {
	var lines []string
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && Width(lines[last])+1+Width(word) < Columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, indent+word)
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// Count writes n with its thousands marked.
func Count[T ~int | ~int64](n T) string { return humanize.Comma(int64(n)) }

// Plural writes a count and a noun that takes an s.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Saving returns by what share after is below before, as a percentage.
func Saving[T ~int | ~int64](before, after T) float64 {
	if before == 0 {
		return 0
	}
	return 100 * float64(before-after) / float64(before)
}

// Table lays out rows in columns. align has an l or an r for each column. A row
// of one cell is a heading, and widens no column.
func Table(align string, rows [][]string) string {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			if len(row) > 1 {
				widths[i] = max(widths[i], Width(cell))
			}
		}
	}
	var out strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			if align[i] == 'l' {
				line += runewidth.FillRight(cell, widths[i]) + "  "
			} else {
				line += runewidth.FillLeft(cell, widths[i]) + "  "
			}
		}
		fmt.Fprintln(&out, strings.TrimRight(line, " "))
	}
	return out.String()
}
