package report

import (
	"slices"

	"flexz/bench"
	"flexz/fp"
	"flexz/lzw"
)

// mostListed is the longest first dictionary that is listed whole.
const mostListed = 256

// A Tracing is all that the trace command shows.
type Tracing struct {
	Dict    lzw.Kind `json:"dict"`
	Bytes   int      `json:"bytes"`
	Letters *int     `json:"letters,omitempty"`
	// First is the phrases that the dictionary starts with, but for bytes that are
	// their own codes. Unlisted counts those that are left out of a long list,
	// which neither parse uses.
	First    []firstPhrase `json:"first,omitempty"`
	Unlisted int           `json:"first_unlisted,omitempty"`
	bench.Trace
	// Decoder is what becomes of the flexible codes, if that was asked for.
	Decoder []bench.Decoding `json:"decoder,omitempty"`
}

type firstPhrase struct {
	Code int    `json:"code"`
	Text string `json:"text"`
}

// NewTracing runs both parsers, and a decoder if decode is set.
func NewTracing(text Text, config lzw.Config, decode bool) (t Tracing, err error) {
	t.Dict = config.Kind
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
