package report

import (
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

// bpc returns the bits per character of a coding that takes so many bytes, or nothing for an empty file.
func (r Row) bpc(bytes int) string {
	if r.Bytes == 0 {
		return ""
	}
	return fmt.Sprintf("%.3f", 8*float64(bytes)/float64(r.Bytes))
}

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
		sum.Compress += r.Compress
		sum.Greedy, sum.Flexible = plus(sum.Greedy, r.Greedy), plus(sum.Flexible, r.Flexible)
	}
	return sums
}

func plus(a, b bench.Outcome) bench.Outcome {
	return bench.Outcome{Codes: a.Codes + b.Codes, Bytes: a.Bytes + b.Bytes, Seconds: a.Seconds + b.Seconds}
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
