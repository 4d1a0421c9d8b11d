package manual

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	tables "github.com/yuin/goldmark/v2/extension/ast"

	"flexz/internal/display"
)

const gap = "  "

// A table's first row is its header. Each row has a cell for each of the alignments.
type table struct {
	rows       [][]string
	alignments []tables.Alignment
}

func (t table) layOut(width int) (lines []string) {
	widths, ok := t.columnWidths(width)
	if !ok {
		return t.records(width)
	}
	rules := make([]string, len(widths))
	for i, width := range widths {
		rules[i] = strings.Repeat("-", width)
	}
	for _, row := range slices.Insert(slices.Clone(t.rows), 1, rules) {
		lines = append(lines, t.row(row, widths)...)
	}
	return lines
}

// columnWidths narrows the widest columns until all fit, but none below its longest word.
func (t table) columnWidths(width int) (widths []int, ok bool) {
	widths, least := make([]int, len(t.alignments)), make([]int, len(t.alignments))
	excess := len(gap)*(len(widths)-1) - width
	for i := range widths {
		for _, row := range t.rows {
			widths[i], least[i] = max(widths[i], display.Width(row[i])), max(least[i], widest(strings.Fields(row[i])))
		}
		excess += widths[i]
	}
	for ; excess > 0; excess-- {
		chosen := -1
		for i := range widths {
			if widths[i] > least[i] && (chosen < 0 || widths[i] > widths[chosen]) {
				chosen = i
			}
		}
		if chosen < 0 {
			return nil, false
		}
		widths[chosen]--
	}
	return widths, true
}

func (t table) row(row []string, widths []int) (lines []string) {
	start := 0
	for i, cell := range row {
		for n, part := range wrap(cell, widths[i]) {
			if n == len(lines) {
				lines = append(lines, "")
			}
			if t.alignments[i] == tables.AlignRight {
				part = runewidth.FillLeft(part, widths[i])
			}
			lines[n] = strings.TrimRight(runewidth.FillRight(lines[n], start)+part, " ")
		}
		start += widths[i] + len(gap)
	}
	return lines
}

// records gives each cell its own line, after its heading. It is for too many columns.
func (t table) records(width int) (lines []string) {
	for _, row := range t.rows[1:] {
		marker := "- "
		for i, cell := range row {
			if heading := t.rows[0][i]; cell != "" {
				lines = append(lines, indent(marker, wrap(strings.TrimPrefix(heading+": "+cell, ": "), width-len(marker)))...)
				marker = "  "
			}
		}
	}
	return lines
}
