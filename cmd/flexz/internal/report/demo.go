package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"flexz/bench"
	"flexz/internal/display"
	"flexz/lzw"
)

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
	_, err = fmt.Fprint(w, out.String(), table("lrlrrrr", lines), footnotes(append([]string{finding(rows)}, notes(rows)...)))
	return err
}

// notes says what the figures would otherwise mislead about.
func notes(rows []Row) (paragraphs []string) {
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
