package report

import (
	"fmt"
	"regexp"
	"strings"

	"flexz/internal/display"
)

// aligned returns left for each of the two columns of names, and right for each other one.
func (t Table) aligned(left, right string) string {
	return left + left + strings.Repeat(right, len(t.Head[0])-2)
}

// Text lays the table out for a terminal. A file's name gets a line of its own,
// so that long paths do not push the figures off the screen.
func (t Table) Text() string {
	lines := [][]string{t.Head[0][1:], t.Head[1][1:]}
	for _, line := range t.Body {
		if line[0] != "" {
			lines = append(lines, nil, line[:1])
		}
		lines = append(lines, line[1:])
	}
	return display.Table(t.aligned("l", "r")[1:], lines) + footnotes(t.notes)
}

var markdownMarks = regexp.MustCompile("[][\\\\`*_|<>&~$]")

// Markdown lays the table out as GitHub and pandoc read it.
func (t Table) Markdown() string {
	row := func(cells []string) (line string) {
		for _, cell := range cells {
			line += "| " + markdownMarks.ReplaceAllString(cell, `\$0`) + " "
		}
		return line + "|\n"
	}
	var head []string
	for i, over := range t.Head[0] {
		head = append(head, strings.TrimSpace(over+" "+t.Head[1][i]))
	}
	text := row(head) + t.aligned("|---", "|--:") + "|\n"
	for _, line := range t.Body {
		text += row(line)
	}
	return text + footnotes(t.notes)
}

var (
	latexEscaper = strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`, "--", "-{}-{}",
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	)
	negativeShare = regexp.MustCompile(`^-([0-9.]+\\%)$`)
)

// LaTeX lays the table out as a tabular that needs no package. The notes are comments.
func (t Table) LaTeX() string {
	row := func(cells []string) string {
		var escaped []string
		for _, cell := range cells {
			escaped = append(escaped, negativeShare.ReplaceAllString(latexEscaper.Replace(cell), `$$-$$$1`))
		}
		return strings.Join(escaped, " & ") + ` \\` + "\n"
	}
	const rule = `\hline` + "\n"
	text := `\begin{tabular}{` + t.aligned("l", "r")[1:] + "}\n" + rule + row(t.Head[0][1:]) + row(t.Head[1][1:])
	for _, line := range t.Body {
		if line[0] != "" { // as in Text, the name has a line of its own
			text += rule + fmt.Sprintf(`\multicolumn{%d}{l}{%s} \\`+"\n", len(line)-1, latexEscaper.Replace(line[0]))
		}
		text += row(line[1:])
	}
	text += rule + `\end{tabular}` + "\n"
	for _, note := range t.notes {
		text += display.Wrap("% ", strings.Fields(note))
	}
	return text
}
