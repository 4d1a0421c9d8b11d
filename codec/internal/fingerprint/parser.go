// Package fingerprint is the fast engine for the fpap dictionary. It writes
// exactly the codes of the trie pair in package fp.
//
// Each phrase is keyed by a Karp-Rabin fingerprint, so "is this a phrase?" is
// one probe that waits for no other. Of each candidate cut the parser asks only
// whether it reaches one byte past the best so far. A probe can say yes wrongly
// but never no, so checking the winner's bytes proves the whole choice. If that
// check fails, the choice is made again with every yes checked.
package fingerprint

import (
	"flexz/codec/internal/fpap"
	"flexz/fp"
	"flexz/internal/modular"
	"flexz/lzw"
)

// Cuts says how the parser chooses among the phrases that start at a cut.
type Cuts uint8

const (
	// An fp.Parser converts to one of these two.
	Flexible = Cuts(fp.Flexible)
	Greedy   = Cuts(fp.Greedy)
	// Priced is Flexible, but gives up a little reach to cut after white
	// space or a control byte. A model predicts such cuts well enough to
	// outweigh the extra codes.
	Priced = Greedy + 1
)

const (
	batchSize   = 1024
	pricedSlack = 9
)

// A Phrase is one output phrase: its length, its code, and how many codes exist.
type Phrase struct{ Length, Code, Range uint32 }

// Length returns the bytes in phrases.
func Length(phrases []Phrase) (length int64) {
	for _, p := range phrases {
		length += int64(p.Length)
	}
	return length
}

// A Parser keeps its tables from one text to the next. The zero value is ready.
type Parser struct {
	table
	base, inverse uint64
	text          []byte
	warmed        uint64 // keeps an early load from being optimized away
	batch         [batchSize]Phrase
}

// Parse cuts text, of at most MaxText bytes, and passes the phrases to emit a
// batch at a time, until that returns false. config is a valid FPAP one whose
// policy is not LRU.
func (p *Parser) Parse(text []byte, config lzw.Config, cuts Cuts, emit func([]Phrase) bool) {
	if p.base == 0 {
		p.base = defaultBase
	}
	p.text, p.inverse = text, modular.Inverse(p.base)
	for start := 0; start < len(text); {
		p.reset(fpap.MostPhrases(config, len(text)-start))
		start = p.parseToReset(fpap.NewNumbering(config, start), cuts, emit)
	}
	p.text = nil
}

// parseToReset parses up to the next reset, and returns where that is, or the end of
// the text if the parse is over.
func (p *Parser) parseToReset(numbering fpap.Numbering, cuts Cuts, emit func([]Phrase) bool) int {
	text := p.text
	var previous match
	reached := 0 // where the longest phrase at previous.start ended
	longest, code := p.farthest(numbering.Current, numbering.Current)
	for batched := 0; ; batched++ {
		if batched == batchSize {
			if !emit(p.batch[:]) {
				return len(text)
			}
			batched = 0
		}
		phrase := longest
		var next match
		var nextCode int
		if phrase.end < len(text) {
			first := phrase.start + 1
			if cuts == Greedy {
				first = phrase.end
			}
			next, nextCode = p.farthest(first, phrase.end)
			if cuts == Priced && !isBreak(text[next.start-1]) {
				if m, found := p.checked(first, phrase.end, max(next.end-pricedSlack-1, phrase.end), true); found >= 0 {
					next, nextCode = m, found
				}
			}
			if next.start < phrase.end {
				for phrase.end > next.start {
					phrase = p.shorten(phrase)
				}
				code = p.code(text, phrase)
			}
		}
		p.batch[batched] = Phrase{uint32(phrase.end - phrase.start), uint32(code), uint32(numbering.Codes)}

		added, reset := numbering.Cut(phrase.end)
		if reset || phrase.end == len(text) {
			if !emit(p.batch[:batched+1]) {
				return len(text)
			}
			return phrase.end
		}
		if added > 0 {
			for code := numbering.Codes - added; code < numbering.Codes; code++ {
				previous = p.lengthen(previous)
				if previous.end > reached {
					p.add(previous, code)
				}
			}
			// One of those may be a longer phrase at this very cut.
			if next.end < len(text) && p.bloom.mayContain(p.lengthen(next).sum) {
				next, nextCode = p.farthest(next.start, next.start)
			}
		}
		previous, reached, longest, code = phrase, longest.end, next, nextCode
	}
}

func isBreak(b byte) bool { return b <= ' ' }
