package report

import (
	"fmt"
	"slices"
	"strings"

	"flexz/internal/display"
	"flexz/internal/enum"
)

// A ColumnGroup is some columns of compare's table that are shown together.
type ColumnGroup uint8

// ColumnGroupNames are in the order of columnGroups.
var ColumnGroupNames = []string{"codes", "bytes", "bpc", "ms", "peers", "gains"}

// UnmarshalText accepts the name of a group.
func (g *ColumnGroup) UnmarshalText(text []byte) error { return enum.Parse(g, text, ColumnGroupNames) }

type column struct {
	over, under string // the two lines of its heading
	// ofFile is set if the figure is the same in all rows of a file.
	ofFile bool
	figure func(Row) string
}

var columnGroups = []struct {
	meaning string
	columns []column
}{
	{"", []column{
		{"greedy", "codes", false, func(r Row) string { return display.Count(r.Greedy.Codes) }},
		{"flexible", "codes", false, func(r Row) string { return display.Count(r.Flexible.Codes) }},
		{"", "saved", false, func(r Row) string { return percent(r.codesSaved()) }},
	}},
	{"", []column{
		{"greedy", "bytes", false, func(r Row) string { return display.Count(r.Greedy.Bytes) }},
		{"flexible", "bytes", false, func(r Row) string { return display.Count(r.Flexible.Bytes) }},
		{"", "saved", false, func(r Row) string { return percent(r.bytesSaved()) }},
	}},
	{"bpc is bits per character: the bits written for each byte read.", []column{
		{"greedy", "bpc", false, func(r Row) string { return r.bpc(r.Greedy.Bytes) }},
		{"flexible", "bpc", false, func(r Row) string { return r.bpc(r.Flexible.Bytes) }},
	}},
	{"ms is the wall-clock time to parse and encode on one thread, in milliseconds.", []column{
		{"greedy", "ms", false, func(r Row) string { return milliseconds(r.Greedy.Seconds) }},
		{"flexible", "ms", false, func(r Row) string { return milliseconds(r.Flexible.Seconds) }},
	}},
	{"", []column{
		{"compress", "bytes", true, func(r Row) string { return display.Count(r.Compress) }},
		{"Deflate", "bytes", true, func(r Row) string { return display.Count(r.Deflate) }},
		{"LZMA", "bytes", true, func(r Row) string { return display.Count(r.LZMA) }},
	}},
	{"A gain is by how much flexz's flexible output is smaller than that of the peer, whose bits per character are beside it. " +
		"It includes what the coder and the dictionary save.", []column{
		{"compress", "bpc", true, func(r Row) string { return r.bpc(r.Compress) }},
		{"", "gain", false, func(r Row) string { return r.gainOver(r.Compress) }},
		{"Deflate", "bpc", true, func(r Row) string { return r.bpc(r.Deflate) }},
		{"", "gain", false, func(r Row) string { return r.gainOver(r.Deflate) }},
	}},
}

func milliseconds(seconds float64) string {
	if seconds < 0.01 {
		return fmt.Sprintf("%.1f", 1000*seconds)
	}
	return fmt.Sprintf("%.0f", 1000*seconds)
}

func (r Row) gainOver(peer int) string {
	if r.Bytes == 0 {
		return ""
	}
	return percent(display.Saving(peer, r.Flexible.Bytes))
}

// NeedsPeers reports whether the group's figures take a Row's References.
func (g ColumnGroup) NeedsPeers() bool { return columnGroups[g].columns[0].ofFile }

// A Table is compare's figures as cells of text. Its first two columns are the file and the setting.
type Table struct {
	Head [2][]string
	// Body has a line for each row and then for each total. What belongs to the
	// file is given on its first line only.
	Body [][]string
	// Legend explains the headings.
	Legend string
	notes  []string
}

// NewTable takes one row or more, whose times are the medians of so many runs.
func NewTable(rows []Row, groups []ColumnGroup, runs int) Table {
	t := Table{Head: [2][]string{{"", ""}, {"file", "dict/bits"}}}
	var columns []column
	var meanings []string
	for _, g := range groups {
		columns, meanings = append(columns, columnGroups[g].columns...), append(meanings, columnGroups[g].meaning)
		if ColumnGroupNames[g] == "ms" && runs > 1 {
			meanings = append(meanings, fmt.Sprintf("It is the median of %d runs.", runs))
		}
		isOther := func(r Row) bool { return r.Full != rows[0].Full || r.Coder != rows[0].Coder }
		if ColumnGroupNames[g] == "gains" && !slices.ContainsFunc(rows, isOther) {
			meanings = append(meanings, fmt.Sprintf("Here those are --coder %v and --full %v.", rows[0].Coder, rows[0].Full))
		}
	}
	for _, c := range columns {
		t.Head[0], t.Head[1] = append(t.Head[0], c.over), append(t.Head[1], c.under)
	}
	t.notes, t.Legend = notes(rows), strings.Join(strings.Fields(strings.Join(meanings, " ")), " ")
	if t.Legend != "" {
		t.notes = slices.Insert(t.notes, 0, t.Legend)
	}
	files, setting := byFile(totalled(rows)), settingsOf(rows)
	if len(files) > 1 {
		files = append(files, totals(rows))
	}
	for _, file := range append(files, byFile(witnessed(rows))...) {
		for i, r := range file {
			line := make([]string, 2+len(columns))
			if line[1] = setting(r); i == 0 {
				line[0] = fmt.Sprintf("%s (%s)", display.Name(r.File), display.Plural(r.Bytes, "byte"))
			}
			for k, c := range columns {
				if i == 0 || !c.ofFile {
					line[2+k] = c.figure(r)
				}
			}
			t.Body = append(t.Body, line)
		}
	}
	return t
}
