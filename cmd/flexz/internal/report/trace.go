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

const phraseWidth = 56

func parseOf(name string, t bench.ParseTrace) parse {
	p := parse{name: name}
	for _, phrase := range t.Phrases {
		p.cuts = append(p.cuts, phrase.End)
	}
	return p
}

// Trace writes both parses, their codes and the dictionary, and if steps is set
// each move of the flexible parser.
func Trace(w io.Writer, text []byte, kind lzw.Kind, t bench.Trace, steps bool) error {
	var out strings.Builder
	fmt.Fprintf(&out, "%v on %d bytes: greedy writes %d codes, flexible %d\n\n", kind, len(text), len(t.Greedy.Phrases), len(t.Flexible.Phrases))
	if len(text) > 0 {
		out.WriteString(alignCuts(text, 0, len(text), parseOf("greedy", t.Greedy), parseOf("flexible", t.Flexible)))
		out.WriteString("\ngreedy codes\n" + listCodes(text, kind, t.Greedy) + "flexible codes\n" + listCodes(text, kind, t.Flexible))
	}
	if slices.Equal(t.Greedy.Added, t.Flexible.Added) {
		listAdditions(&out, "dictionary", t.Flexible)
	} else {
		listAdditions(&out, "dictionary under greedy parsing", t.Greedy)
		listAdditions(&out, "dictionary under flexible parsing", t.Flexible)
	}
	if steps {
		listSteps(&out, text, t.Flexible)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func listCodes(text []byte, kind lzw.Kind, t bench.ParseTrace) string {
	var words []string
	for _, p := range t.Phrases {
		switch {
		case p.Distance > 0:
			words = append(words, fmt.Sprintf("copy(%d,%d)", p.Distance, p.End-p.Start))
		case kind == lzw.LZ78:
			words = append(words, fmt.Sprintf("%d+%s", p.Code, glyphs(text, p.End-1, p.End, nil)[0].shape))
		default:
			words = append(words, fmt.Sprint(p.Code))
		}
	}
	return display.Wrap("  ", words)
}

func quote(spelled string) string { return `"` + display.Clip(spelled, phraseWidth-2) + `"` }

func listAdditions(out *strings.Builder, title string, t bench.ParseTrace) {
	if len(t.Added) == 0 {
		fmt.Fprintf(out, "\n%s: no phrase is numbered beyond the first ones\n", title)
		return
	}
	fmt.Fprintf(out, "\n%s\n%9s %8s  phrase\n", title, "at byte", "code")
	resets := t.Resets
	for _, a := range t.Added {
		for ; len(resets) > 0 && resets[0] <= a.At; resets = resets[1:] {
			fmt.Fprintf(out, "%9d    reset\n", resets[0])
		}
		fmt.Fprintf(out, "%9d %8d  %s\n", a.At, a.Code, quote(a.Text))
	}
}

func listSteps(out *strings.Builder, text []byte, t bench.ParseTrace) {
	out.WriteString("\nsteps of the flexible parser\n")
	if len(t.Steps) == len(t.Phrases) && len(text) > 0 {
		out.WriteString("  (this dictionary is searched without the trie pair: no extend, no contract)\n")
	}
	for _, s := range t.Steps {
		shown := text[s.Start:min(s.End, s.Start+4*phraseWidth)]
		fmt.Fprintf(out, "  %-9s%-12s%s\n", s.Move, fmt.Sprintf("%d..%d", s.Start, s.End), quote(display.Text(shown)))
	}
}
