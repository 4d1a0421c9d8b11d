package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"flexz/bench"
	"flexz/internal/display"
	"flexz/lzw"
)

//go:embed stepper
var stepperFiles embed.FS

// mostStepped is how many symbols a page steps through. Each takes about six steps.
const mostStepped = 200

// stepperData is what the page's scripts read.
type stepperData struct {
	Symbols []int `json:"symbols"`
	// Shapes says how to draw each symbol.
	Shapes   []string     `json:"shapes"`
	Flexible []pagePhrase `json:"flexible"`
	Greedy   []pagePhrase `json:"greedy"`
	Frames   []frame      `json:"frames"`
	Stays    []stay       `json:"stays"`
}

type pagePhrase struct {
	span
	Code string `json:"code"`
}

type stepperView struct {
	Title, Rule               string
	Omitted                   string
	Notes                     []string
	Tries, Evicts, Duplicates bool
	Data                      stepperData
}

// IsStepper reports whether data is a page that Stepper wrote.
func IsStepper(data []byte) bool {
	page, _ := stepperFiles.ReadFile("stepper/page.html") // embedded files cannot fail to be read
	return hasHeadOf(data, string(page))
}

// Stepper writes one page, which needs no other file, that steps through the flexible
// parse of text. partial says that the file goes on after text. If the page shows
// only a part of text, or cuts its characters into bytes, it returns a note.
func Stepper(w io.Writer, text Text, d Dict, partial bool) (note string, err error) {
	page := template.Must(template.ParseFS(stepperFiles, "stepper/page.html", "stepper/*.css", "stepper/*.js"))
	shown := Text{text.Symbols[:min(len(text.Symbols), mostStepped)], text.Alphabet, text.From}
	whole, config := d.For(text.Symbols), d.For(shown.Symbols)
	v := stepperView{
		Title: fmt.Sprintf("%s; %s", d.describe(), shown.extent()), Rule: dictionaries[config.Kind].Rule,
		Notes: stepperNotes(shown, config), Tries: hasTries(config.Kind),
	}
	if v.Data, err = newStepperData(shown, config); err != nil {
		return "", err
	}
	v.Evicts = slices.ContainsFunc(v.Data.Stays, func(s stay) bool { return s.Evicted > 0 })
	v.Duplicates = slices.ContainsFunc(v.Data.Frames, func(f frame) bool { return f.Move == "duplicate" })
	if v.Omitted, err = omitted(text, shown, whole, partial); err != nil {
		return "", err
	}
	var notes []string
	if len(shown.Symbols) < len(text.Symbols) {
		notes = append(notes, "the page steps through only "+shown.Part()+"; --from picks another stretch")
	}
	if hasLongCharacters(shown) {
		notes = append(notes, "the page shows bytes; --letters makes each character one symbol")
	}
	return strings.Join(notes, "; "), page.Execute(w, v)
}

func newStepperData(text Text, config lzw.Config) (stepperData, error) {
	t, err := bench.TraceParse(text.Symbols, config)
	if err != nil {
		return stepperData{}, err
	}
	d := stepperData{Symbols: numbers(text.Symbols), Flexible: pagePhrases(text, config.Kind, t.Flexible), Greedy: pagePhrases(text, config.Kind, t.Greedy)}
	for symbol := range 256 {
		d.Shapes = append(d.Shapes, shapeOf(text, byte(symbol)))
	}
	r, err := record(text, config, d.Flexible)
	if err != nil {
		return stepperData{}, err
	}
	r.emit("end", span{}, sayEnd(len(d.Flexible), len(d.Greedy)))
	d.Frames, d.Stays = r.frames, r.stays
	return d, nil
}

func pagePhrases(text Text, kind lzw.Kind, t bench.ParseTrace) []pagePhrase {
	phrases, added := []pagePhrase{}, setOf(t.Added)
	for _, p := range t.Phrases {
		phrases = append(phrases, pagePhrase{span{p.Start, p.End}, spellCode(text, kind, p, added)})
	}
	return phrases
}

// numbers keeps symbols from being written in base64.
func numbers(symbols []byte) []int {
	all := make([]int, len(symbols))
	for i, symbol := range symbols {
		all[i] = int(symbol)
	}
	return all
}

func shapeOf(text Text, symbol byte) string {
	if symbol == '|' && text.Spell([]byte{symbol}) == "|" { // the page draws no bars
		return "|"
	}
	return glyphs(Text{Symbols: []byte{symbol}, Alphabet: text.Alphabet}, 0, 1, nil)[0].shape
}

func omitted(text, shown Text, config lzw.Config, partial bool) (string, error) {
	rest := len(text.Symbols) - len(shown.Symbols)
	if rest == 0 && !partial && text.From == 0 {
		return "", nil
	}
	sentence := fmt.Sprintf("This page shows %s, parsed as a text of their own, and leaves out ", shown.Part())
	whole := "all " + text.size()
	if partial || text.From > 0 {
		sentence, whole = sentence+"the rest of the file", text.Part()
	} else {
		sentence += fmt.Sprintf("the other %s", display.Count(rest))
	}
	if sentence += "; --from picks another stretch."; rest == 0 {
		return sentence, nil
	}
	t, err := bench.TraceParse(text.Symbols, config)
	return fmt.Sprintf("%s On %s, flexible parsing writes %s and greedy %s.",
		sentence, whole, display.Plural(len(t.Flexible.Phrases), "code"), display.Count(len(t.Greedy.Phrases))), err
}

func stepperNotes(text Text, config lzw.Config) []string {
	notes := []string{fmt.Sprintf("For this dictionary, the theorem that flexible parsing writes the fewest codes %s.", dictionaries[config.Kind].Theorem)}
	switch {
	case !hasTries(config.Kind):
		notes = append(notes, "It has no tries to draw: its phrases are stretches of the text itself.")
	case !hasTriePair(config.Kind):
		notes = append(notes, "It is searched from the root at each possible cut, so no cross-link is taken.")
	}
	if hasTries(config.Kind) && config.Kind != lzw.LZ78 && (config.Start == "" || len(config.Words) > 0) {
		notes = append(notes, "Of the phrases that it starts with, only those that occur in the text are drawn.")
	}
	if hasLongCharacters(text) {
		notes = append(notes, "Some characters here take several bytes. With --letters each is one symbol.")
	}
	return notes
}

func hasLongCharacters(text Text) bool {
	return text.IsBytes() && utf8.RuneCount(text.Symbols) < len(text.Symbols)
}
