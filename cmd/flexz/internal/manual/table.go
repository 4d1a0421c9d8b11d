package manual

import (
	"slices"
	"strings"

	"flexz/internal/display"
)

const gap = "  "

// A table's first row is its header. align is as display.Table takes it.
type table struct {
	rows  [][]string
	align string
}

func (t table) layOut(width int) []string {
	widths, ok := t.columnWidths(width)
	if !ok {
		return t.records(width)
	}
	rules := make([]string, len(widths))
	for i, width := range widths {
		rules[i] = strings.Repeat("-", width)
	}
	var lines [][]string
	for _, row := range slices.Insert(slices.Clone(t.rows), 1, rules) {
		first := len(lines)
		for i, cell := range row {
			for n, part := range wrap(cell, widths[i]) {
				if first+n == len(lines) {
					lines = append(lines, make([]string, len(row)))
				}
				lines[first+n][i] = part
			}
		}
	}
	return strings.Split(strings.TrimSuffix(display.Table(t.align, lines), "\n"), "\n")
}

// columnWidths narrows the widest columns until all fit, but none below its longest word.
func (t table) columnWidths(width int) (widths []int, ok bool) {
	widths, least := make([]int, len(t.align)), make([]int, len(t.align))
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
