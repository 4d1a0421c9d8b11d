package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"flexz/bench"
	"flexz/internal/display"
	"flexz/lzw"
)

// A Row is one file under one dictionary.
type Row struct {
	File  string      `json:"file"`
	Bytes int         `json:"bytes"`
	Dict  lzw.Kind    `json:"dict"`
	Bits  int         `json:"bits"`
	Full  lzw.Policy  `json:"full"`
	Coder bench.Coder `json:"coder"`
	// BlockSize is 0 if the file was parsed whole.
	BlockSize int `json:"block_size"`
	bench.Comparison
	bench.References
	// Witness marks the demo's text that was made to defeat greedy parsing. It would
	// swamp the totals, so it is shown apart from them.
	Witness bool `json:"witness,omitempty"`
	// DictName is the Name of the row's Dict.
	DictName string `json:"-"`
}

// JSON writes value indented.
func JSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// CSV writes a header and the rows.
func CSV(w io.Writer, rows []Row) error {
	records := [][]string{{
		"file", "bytes", "dict", "bits", "full", "coder", "greedy_codes", "flexible_codes", "codes_saved_percent",
		"greedy_bytes", "flexible_bytes", "bytes_saved_percent", "greedy_seconds", "flexible_seconds", "deflate_bytes", "lzma_bytes",
		"block_size",
	}}
	for _, r := range rows {
		g, f := r.Greedy, r.Flexible
		figures := fmt.Sprintf("%d %v %d %v %v %d %d %.2f %d %d %.2f %.4f %.4f %d %d %d", r.Bytes, r.Dict, r.Bits, r.Full, r.Coder,
			g.Codes, f.Codes, r.codesSaved(), g.Bytes, f.Bytes, r.bytesSaved(),
			g.Seconds, f.Seconds, r.Deflate, r.LZMA, r.BlockSize)
		records = append(records, append([]string{asText(r.File)}, strings.Fields(figures)...))
	}
	return csv.NewWriter(w).WriteAll(records)
}

// asText puts an apostrophe before a name that a spreadsheet would take for a
// formula, a number or a date.
func asText(name string) string {
	const formulaStarts, numberParts = "=+-@\t\r\n", "0123456789.,:/-+eE%$ "
	trimmed := strings.TrimLeft(name, " ")
	if strings.IndexAny(trimmed, formulaStarts) == 0 || strings.Trim(name, numberParts) == "" && strings.ContainsAny(name, "0123456789") ||
		strings.EqualFold(name, "true") || strings.EqualFold(name, "false") {
		return "'" + name
	}
	return name
}

// byFile splits rows where the file changes or a dictionary comes round again.
func byFile(rows []Row) (files [][]Row) {
	for _, r := range rows {
		if last := len(files) - 1; last >= 0 && files[last][0].File == r.File && !files[last][0].HasSettingOf(r) {
			files[last] = append(files[last], r)
		} else {
			files = append(files, []Row{r})
		}
	}
	return files
}

// HasSettingOf reports whether two rows were measured in the same way.
func (r Row) HasSettingOf(other Row) bool {
	return r.Dict == other.Dict && r.Bits == other.Bits && r.Full == other.Full && r.Coder == other.Coder
}

// settingsOf returns what names a row's setting: its dictionary and size, and its
// policy and coder where those differ among the rows.
func settingsOf(rows []Row) func(Row) string {
	policies := slices.ContainsFunc(rows, func(r Row) bool { return r.Full != rows[0].Full })
	coders := slices.ContainsFunc(rows, func(r Row) bool { return r.Coder != rows[0].Coder })
	return func(r Row) string {
		name := r.DictName
		if r.Bits > 0 {
			name += "/" + strconv.Itoa(r.Bits)
		}
		if policies && r.Bits > 0 && r.Dict != lzw.LZFG && r.Dict != lzw.Semistatic {
			name += " " + r.Full.String()
		}
		if coders {
			name += " " + r.Coder.String()
		}
		return name
	}
}

func (r Row) codesSaved() float64 { return display.Saving(r.Greedy.Codes, r.Flexible.Codes) }

func (r Row) bytesSaved() float64 { return display.Saving(r.Greedy.Bytes, r.Flexible.Bytes) }

// percent never shows a minus before a zero.
func percent(share float64) string {
	return strings.Replace(fmt.Sprintf("%.1f%%", share), "-0.0", "0.0", 1)
}

func totalled(rows []Row) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return r.Witness })
}

func witnessed(rows []Row) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return !r.Witness })
}

// totals sums the rows of each setting.
func totals(rows []Row) (sums []Row) {
	for _, r := range totalled(rows) {
		i := slices.IndexFunc(sums, r.HasSettingOf)
		if i < 0 {
			i, sums = len(sums), append(sums, Row{File: "total", Dict: r.Dict, DictName: r.DictName, Bits: r.Bits, Full: r.Full, Coder: r.Coder})
		}
		sum := &sums[i]
		sum.Bytes, sum.Deflate, sum.LZMA = sum.Bytes+r.Bytes, sum.Deflate+r.Deflate, sum.LZMA+r.LZMA
		sum.Greedy, sum.Flexible = plus(sum.Greedy, r.Greedy), plus(sum.Flexible, r.Flexible)
	}
	return sums
}

func plus(a, b bench.Outcome) bench.Outcome {
	return bench.Outcome{Codes: a.Codes + b.Codes, Bytes: a.Bytes + b.Bytes, Seconds: a.Seconds + b.Seconds}
}

var tableHead = [][]string{
	{"", "", "greedy", "flexible", "", "greedy", "flexible", "", "greedy", "flexible", "Deflate", "LZMA"},
	{"file", "dict/bits", "codes", "codes", "saved", "bytes", "bytes", "saved", "ms", "ms", "bytes", "bytes"},
}

// tableBody has a line for each row and then for each total. What belongs to
// the file is given on its first line only.
func tableBody(rows []Row) (lines [][]string) {
	groups, setting := byFile(totalled(rows)), settingsOf(rows)
	if len(groups) > 1 {
		groups = append(groups, totals(rows))
	}
	for _, group := range append(groups, byFile(witnessed(rows))...) {
		for i, r := range group {
			g, f := r.Greedy, r.Flexible
			line := []string{
				"", setting(r),
				display.Count(g.Codes), display.Count(f.Codes), percent(r.codesSaved()),
				display.Count(g.Bytes), display.Count(f.Bytes), percent(r.bytesSaved()),
				fmt.Sprintf("%.0f", 1000*g.Seconds), fmt.Sprintf("%.0f", 1000*f.Seconds), "", "",
			}
			if i == 0 {
				line[0] = fmt.Sprintf("%s (%s bytes)", display.Name(r.File), display.Count(r.Bytes))
				line[10], line[11] = display.Count(r.Deflate), display.Count(r.LZMA)
			}
			lines = append(lines, line)
		}
	}
	return lines
}

// Table lays out the rows for a terminal. A file's name gets a line of its own,
// so that long paths do not push the figures off the screen.
func Table(rows []Row) string {
	if len(rows) == 0 {
		return ""
	}
	lines := [][]string{tableHead[0][1:], tableHead[1][1:]}
	for _, line := range tableBody(rows) {
		if line[0] != "" {
			lines = append(lines, nil, line[:1])
		}
		lines = append(lines, line[1:])
	}
	return display.Table("lrrrrrrrrrr", lines) + footnotes(notes(rows))
}

// Demo shows one tiny text cut both ways, a short table, and what that comes to.
func Demo(w io.Writer, tiny []byte, rows []Row) error {
	t, err := bench.TraceParse(tiny, lzw.Config{})
	if err != nil {
		return err
	}
	var out strings.Builder
	out.WriteString(prose("LZW cuts a text into phrases that it has seen, and writes a code for each. Greedy " +
		"parsing takes the longest phrase. Flexible parsing takes the one after which the next reaches farthest."))
	cuts := strings.Split(alignCuts(Text{Symbols: tiny}, 0, len(tiny), parseOf("greedy", t.Greedy), parseOf("flexible", t.Flexible)), "\n")
	fmt.Fprintf(&out, "\n  %-26s%d codes\n  %-26s%d codes\n\n", cuts[1], len(t.Greedy.Phrases), cuts[2], len(t.Flexible.Phrases))

	setting, sums := settingsOf(rows), totals(rows)
	lines := [][]string{{"", "", "", "greedy", "flexible", "codes", "bytes"}, {"sample", "bytes", "dict/bits", "codes", "codes", "saved", "saved"}}
	for _, r := range slices.Concat(totalled(rows), sums, witnessed(rows)) {
		if !r.HasSettingOf(rows[0]) && r.File != "total" {
			continue
		}
		if r.Witness {
			lines = append(lines, nil)
		}
		lines = append(lines, []string{
			r.File, display.Count(r.Bytes), setting(r), display.Count(r.Greedy.Codes), display.Count(r.Flexible.Codes), percent(r.codesSaved()), percent(r.bytesSaved()),
		})
	}
	_, err = fmt.Fprint(w, out.String(), display.Table("lrlrrrr", lines), footnotes(append([]string{finding(rows)}, notes(rows)...)))
	return err
}

// notes says what the figures would otherwise mislead about.
func notes(rows []Row) (paragraphs []string) {
	if size := rows[0].BlockSize; size > 0 {
		paragraphs = append(paragraphs, fmt.Sprintf("Both parsers worked on blocks of %s, and began each with a new dictionary.", display.Plural(size, "byte")))
	}
	if witness := witnessed(rows); len(witness) > 0 {
		paragraphs = append(paragraphs, fmt.Sprintf("The witness is a text made to defeat greedy LZW, so it is left out of the total. "+
			"On it, with %s, flexible parsing wrote %s.", settingsOf(rows)(witness[0]), fewer(witness[0].codesSaved(), "codes")))
	}
	if slices.ContainsFunc(rows, func(r Row) bool { return r.Dict == lzw.LZFG }) {
		paragraphs = append(paragraphs, "The lab codes lzfg plainly, with a length and a distance spelled out for each copy, so its bytes "+
			"here understate it. The levels code it far more tightly, and flexz bench measures those.")
	}
	return paragraphs
}

// finding says in a sentence what the first setting came to.
func finding(rows []Row) string {
	sum, least, most := totals(rows)[0], rows[0].codesSaved(), rows[0].codesSaved()
	files := byFile(totalled(rows))
	for _, file := range files {
		least, most = min(least, file[0].codesSaved()), max(most, file[0].codesSaved())
	}
	sentence := fmt.Sprintf("With %s, flexible parsing wrote %s than greedy parsing, and %s",
		settingsOf(rows)(sum), fewer(sum.codesSaved(), "codes"), fewer(sum.bytesSaved(), "bytes"))
	if len(files) > 1 {
		sentence += fmt.Sprintf("; from one text to another it saved %s to %s of the codes", percent(least), percent(most))
	}
	return sentence + "."
}

func fewer(saving float64, things string) string {
	switch {
	case saving == 0:
		return "no fewer " + things
	case saving < 0:
		return percent(-saving) + " more " + things
	}
	return percent(saving) + " fewer " + things
}
