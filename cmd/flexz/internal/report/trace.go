package report

import (
	"fmt"
	"slices"
	"strings"

	"flexz/bench"
	"flexz/fp"
	"flexz/internal/display"
	"flexz/lzw"
)

// mostListed is the longest first dictionary that is listed whole.
const mostListed = 256

// A Tracing is all that the trace command shows.
type Tracing struct {
	Dict    lzw.Kind `json:"dict"`
	Bytes   int      `json:"bytes"`
	Letters *int     `json:"letters,omitempty"`
	From    int      `json:"from,omitempty"`
	// First is the phrases that the dictionary starts with, but for bytes that are
	// their own codes. Unlisted counts those that are left out of a long list,
	// which neither parse uses.
	First    []firstPhrase `json:"first,omitempty"`
	Unlisted int           `json:"first_unlisted,omitempty"`
	bench.Trace
	// Decoder is what becomes of the flexible codes, if that was asked for.
	Decoder []bench.Decoding `json:"decoder,omitempty"`

	dict Dict
}

type firstPhrase struct {
	Code int    `json:"code"`
	Text string `json:"text"`
}

// NewTracing runs both parsers, and a decoder if decode is set.
func NewTracing(text Text, d Dict, decode bool) (t Tracing, err error) {
	config := d.Config
	t.Dict, t.dict, t.From = d.Kind, d, text.From
	t.Bytes, t.Letters = text.counts()
	t.Trace, err = bench.TraceParse(text.Symbols, config)
	if err == nil && decode {
		t.Decoder, err = bench.TraceDecode(text.Symbols, config, fp.Flexible)
	}
	if err != nil {
		return t, err
	}
	t.respell(text)
	return t, t.listFirst(text, config)
}

func (t *Tracing) respell(text Text) {
	additions := func(added []bench.Addition) {
		for i := range added {
			added[i].Text = text.Respell(added[i].Text)
		}
	}
	for _, parse := range []bench.ParseTrace{t.Greedy, t.Flexible} {
		additions(parse.Added)
		for i := range parse.Phrases {
			parse.Phrases[i].Text = text.Respell(parse.Phrases[i].Text)
		}
	}
	for i := range t.Decoder {
		additions(t.Decoder[i].Added)
		t.Decoder[i].Text = text.Respell(t.Decoder[i].Text)
	}
}

func (t *Tracing) listFirst(text Text, config lzw.Config) error {
	dict, err := lzw.New(text.Symbols, config)
	if err != nil {
		return err
	}
	for _, letter := range firstLetters(text, config) {
		if written := text.Decode([]byte{letter.symbol}); config.Start != "" || len(written) > 1 {
			t.First = append(t.First, firstPhrase{letter.code, text.Spell([]byte{letter.symbol})})
		}
	}
	used := map[int]bool{}
	for _, p := range slices.Concat(t.Greedy.Phrases, t.Flexible.Phrases) {
		used[p.Code] = true
	}
	words := firstWords(dict)
	for _, e := range words {
		if len(words) <= mostListed || used[e.Code] {
			t.First = append(t.First, firstPhrase{e.Code, text.Spell(dict.Spell(e))})
		} else {
			t.Unlisted++
		}
	}
	return nil
}

type firstLetter struct {
	symbol byte
	code   int
}

// firstLetters returns the single symbols that the dictionary starts with: those of
// config.Start, or else those that occur in the text.
func firstLetters(text Text, config lzw.Config) (letters []firstLetter) {
	if config.Kind == lzw.LZ78 || config.Kind == lzw.Triples {
		return nil
	}
	for code, symbol := range []byte(config.Start) {
		letters = append(letters, firstLetter{symbol, code})
	}
	if config.Start == "" {
		for _, symbol := range slices.Compact(slices.Sorted(slices.Values(text.Symbols))) {
			letters = append(letters, firstLetter{symbol, int(symbol)})
		}
	}
	return letters
}

// firstWords returns the longer phrases of a dictionary that has read nothing yet.
func firstWords(dict *lzw.Dictionary) (words []lzw.Entry) {
	for i := range dict.Entries() {
		if e := dict.Entry(i); len(dict.Spell(e)) > 1 {
			words = append(words, e)
		}
	}
	return words
}

const phraseWidth = 56

func parseOf(name string, t bench.ParseTrace) parse {
	p := parse{name: name}
	for _, phrase := range t.Phrases {
		p.cuts = append(p.cuts, phrase.End)
	}
	return p
}

// Trace shows both parses, their codes and the dictionary, and if steps is set
// each move of the flexible parser.
func Trace(text Text, t Tracing, steps bool) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s on %s: greedy writes %s, flexible %d\n\n", t.dict.Name, text.extent(), display.Plural(len(t.Greedy.Phrases), "code"), len(t.Flexible.Phrases))
	if text.From > 0 {
		out.WriteString("Both parsers start afresh there, and positions count from there.\n\n")
	}
	if len(text.Symbols) > 0 {
		out.WriteString(alignCuts(text, 0, len(text.Symbols), parseOf("greedy", t.Greedy), parseOf("flexible", t.Flexible)))
		out.WriteString("\ngreedy codes\n" + listCodes(text, t.Dict, t.Greedy) + "flexible codes\n" + listCodes(text, t.Dict, t.Flexible))
		out.WriteString(keptCodeNote(t))
		listReach(&out, text.Unit(), t.Trace)
	}
	listFirst(&out, t)
	if slices.Equal(t.Greedy.Added, t.Flexible.Added) {
		listAdditions(&out, text.Unit(), "dictionary", t.Flexible)
	} else {
		listAdditions(&out, text.Unit(), "dictionary under greedy parsing", t.Greedy)
		listAdditions(&out, text.Unit(), "dictionary under flexible parsing", t.Flexible)
	}
	if steps {
		listSteps(&out, text, t.Flexible)
	}
	if len(t.Decoder) > 0 {
		listDecoding(&out, text, t)
	}
	return out.String()
}

// setOf returns the codes and phrases of some additions.
func setOf(added []bench.Addition) map[firstPhrase]bool {
	set := map[firstPhrase]bool{}
	for _, a := range added {
		set[firstPhrase{a.Code, a.Text}] = true
	}
	return set
}

// spellCode gives an LZMW phrase that is sent as a copy its number, if that is the
// value sent. Otherwise the value says only that a copy follows.
func spellCode(text Text, kind lzw.Kind, p bench.TracedPhrase, added map[firstPhrase]bool) string {
	literal := glyphs(text, p.End-1, p.End, nil)[0].shape
	switch {
	case kind == lzw.Triples:
		return fmt.Sprintf("(%d,%d,%s)", p.Distance, p.End-p.Start-1, literal)
	case p.Distance > 0 && !added[firstPhrase{p.Code, p.Text}]:
		return fmt.Sprintf("copy(%d,%d)", p.Distance, p.End-p.Start)
	case kind == lzw.LZ78:
		return fmt.Sprintf("%d+%s", p.Code, literal)
	}
	return fmt.Sprint(p.Code)
}

func listCodes(text Text, kind lzw.Kind, t bench.ParseTrace) string {
	var words []string
	for _, p := range pagePhrases(text, kind, t) {
		words = append(words, p.Code)
	}
	return display.Wrap("  ", words)
}

// keptCodeNote explains the code that LRU gives to no phrase, if a parser writes it.
func keptCodeNote(t Tracing) string {
	kept := 1<<t.dict.Bits - 1
	isKept := func(p bench.TracedPhrase) bool { return p.Code == kept && p.Distance == 0 }
	if t.dict.Full != lzw.LRU || t.dict.Bits == 0 || t.Dict == lzw.Semistatic || !hasTries(t.Dict) ||
		!slices.ContainsFunc(slices.Concat(t.Greedy.Phrases, t.Flexible.Phrases), isKept) {
		return ""
	}
	return "\n" + prose(fmt.Sprintf("No phrase is given code %d. It is kept for whichever phrase the decoder is still making, "+
		"which gets its own code only when another is evicted.", kept))
}

// listReach shows the proof's invariant, in strips as wide as the screen.
func listReach(out *strings.Builder, unit string, t bench.Trace) {
	out.WriteString("\nreach: the most " + unit + "s that each parser can have covered with each code\n")
	codes, greedy := max(len(t.Greedy.Phrases), len(t.Flexible.Phrases)), t.Greedy.Phrases
	width := len(fmt.Sprint(greedy[len(greedy)-1].End)) + 2
	for from, strip := 0, (display.Columns-12)/width; from < codes; from += strip {
		lines := [...]string{"  code    ", "  greedy  ", "  flexible"}
		for i := from; i < min(from+strip, codes); i++ {
			lines[0] += fmt.Sprintf("%*d", width, i+1)
			for k, phrases := range [][]bench.TracedPhrase{greedy, t.Flexible.Phrases} {
				if i < len(phrases) {
					lines[k+1] += fmt.Sprintf("%*d", width, phrases[i].Reach)
				}
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(lines[:], "\n"), " ") + "\n")
	}
}

func listDecoding(out *strings.Builder, text Text, t Tracing) {
	const width = 20
	added := setOf(t.Flexible.Added)
	fmt.Fprintf(out, "\nthe decoder, on the flexible codes\n  %-16s%-*s  adds\n", "reads", width, "writes")
	for _, step := range t.Decoder {
		var notes []string
		for _, a := range step.Added {
			notes = append(notes, fmt.Sprintf(`%d "%s"`, a.Code, display.Clip(a.Text, width)))
		}
		if step.Reset {
			notes = append(notes, "(reset)")
		}
		code, written := spellCode(text, t.Dict, step.TracedPhrase, added), `"`+display.Clip(step.Text, width-2)+`"`
		line := fmt.Sprintf("  %-16s%s%*s  %s", code, written, width-display.Width(written), "", display.Clip(strings.Join(notes, ", "), 38))
		out.WriteString(strings.TrimRight(line, " ") + "\n")
		if step.Early {
			out.WriteString(display.Wrap("    ", strings.Fields(earlyNote(code, text.Unit(), step))))
		}
	}
}

func earlyNote(code, unit string, step bench.Decoding) string {
	copied := fmt.Sprintf("copy %s from %d back", display.Plural(step.End-step.Start, unit), step.Distance)
	switch {
	case step.Distance == 0:
		return code + " is not yet in its table: it copies the phrase that it is still making"
	case code == fmt.Sprint(step.Code):
		return code + " is not yet in its table, so the code also says to " + copied
	}
	return "the phrase is not yet in its table, so the code says to " + copied
}

func listFirst(out *strings.Builder, t Tracing) {
	if len(t.First)+t.Unlisted > 0 {
		fmt.Fprintf(out, "\ndictionary at the start\n%18s  phrase\n", "code")
	}
	for _, p := range t.First {
		fmt.Fprintf(out, "%18d  %s\n", p.Code, quote(p.Text))
	}
	if t.Unlisted > 0 {
		fmt.Fprintf(out, "  and %s that neither parse uses\n", display.Plural(t.Unlisted, "phrase"))
	}
}

func quote(spelled string) string { return `"` + display.Clip(spelled, phraseWidth-2) + `"` }

func listAdditions(out *strings.Builder, unit, title string, t bench.ParseTrace) {
	if len(t.Added) == 0 {
		fmt.Fprintf(out, "\n%s: no phrase is numbered beyond the first ones\n", title)
		return
	}
	fmt.Fprintf(out, "\n%s\n%9s %8s  phrase\n", title, "at "+unit, "code")
	resets := t.Resets
	for _, a := range t.Added {
		for ; len(resets) > 0 && resets[0] <= a.At; resets = resets[1:] {
			fmt.Fprintf(out, "%9d    reset\n", resets[0])
		}
		fmt.Fprintf(out, "%9d %8d  %s\n", a.At, a.Code, quote(a.Text))
	}
}

func listSteps(out *strings.Builder, text Text, t bench.ParseTrace) {
	out.WriteString("\nsteps of the flexible parser\n")
	if len(t.Steps) == len(t.Phrases) && len(text.Symbols) > 0 {
		out.WriteString("  (this dictionary is searched without the trie pair: no extend, no contract)\n")
	}
	for _, s := range t.Steps {
		shown := text.Symbols[s.Start:min(s.End, s.Start+4*phraseWidth)]
		fmt.Fprintf(out, "  %-9s%-12s%s\n", s.Move, fmt.Sprintf("%d..%d", s.Start, s.End), quote(text.Spell(shown)))
	}
}
