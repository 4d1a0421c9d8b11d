// Package fp holds the output parsers, which cut a text into the phrases of a
// dictionary from package lzw.
//
// Greedy parsing takes the longest phrase. Flexible parsing takes, among all
// the phrases that start here, the one after which the next phrase reaches
// farthest, and the longest such if several tie. If every prefix of a phrase
// is a phrase, and the dictionary does not depend on the cuts, no parser
// writes fewer codes (Matias and Sahinalp, SODA 1999).
//
// Both parsers are online: they read left to right and hand over each phrase
// as soon as its end is certain. If nothing but the phrases is wanted, LZW and LZ78
// are parsed in passes instead, which gives the same ones several times as fast.
package fp

import (
	"fmt"

	"flexz/internal/enum"
	"flexz/lzw"
)

// A Parser is a way to cut the text.
type Parser uint8

// The output parsers.
const (
	Flexible Parser = iota
	Greedy
)

var parserNames = []string{"flexible", "greedy"}

func (p Parser) String() string { return enum.Name(p, parserNames) }

// MarshalText returns the name that the command line uses.
func (p Parser) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText accepts the name of a parser.
func (p *Parser) UnmarshalText(text []byte) error { return enum.Parse(p, text, parserNames) }

// A Phrase is text[Start:End] and the code that stands for it.
type Phrase struct {
	Start, End int
	Code       lzw.Code
}

// A Step is one move of the trie pair's window, which then is text[Start:End].
type Step struct {
	// Contract is true if bytes left the front, false if one joined the back.
	Contract   bool
	Start, End int
}

// An Observer follows a parse as it happens. Any field may be nil.
type Observer struct {
	Phrase func(Phrase)
	// Step is not called for LZMW, LZ77, Triples, LZFG and custom dictionaries,
	// which are searched without the trie pair.
	Step func(Step)
	// Stretch is called before each reset and at the end of the text, with
	// the dictionary as it then stands.
	Stretch func(*lzw.Dictionary)
	// Cut is called where each phrase starts, with the dictionary as it then stands.
	// Under LRU it is the last chance to see the entries that are pruned there.
	Cut func(*lzw.Dictionary)
	// Reach is called before each Phrase, with where the longest one at its start ends.
	Reach func(end int)
	// Work is added to as the parse goes.
	Work *Work
}

// Work is what a parse has cost.
type Work struct {
	// Extend counts the forward edges that were tried, Contract the steps up the
	// reversed trie, and Insert the edges and bytes that it took to put the phrases
	// in both tries.
	Extend, Contract, Insert int64
	// The sizes of the dictionary and of its tries, before the reset or pruning at which
	// they were largest. The trie pair alone sets them.
	Phrases, Nodes, ReversedNodes int
	// Delay is the most bytes that were read from a byte on until its code was written.
	Delay int
}

// Steps returns all the steps.
func (w Work) Steps() int64 { return w.Extend + w.Contract + w.Insert }

func (o Observer) wantsOnlyPhrases() bool {
	return o.Phrase != nil && o.Step == nil && o.Stretch == nil && o.Cut == nil && o.Reach == nil && o.Work == nil
}

func (o Observer) cut(dict *lzw.Dictionary) {
	if o.Cut != nil {
		o.Cut(dict)
	}
}

// write reports a phrase. The longest one there ends at reach, and the parser has
// looked at the text before seen.
func (o Observer) write(p Phrase, reach, seen int) {
	if o.Reach != nil {
		o.Reach(reach)
	}
	if o.Work != nil {
		o.Work.Delay = max(o.Work.Delay, seen-p.Start)
	}
	if o.Phrase != nil {
		o.Phrase(p)
	}
}

// Parse returns the phrases into which p cuts text.
func (p Parser) Parse(text []byte, config lzw.Config) ([]Phrase, error) {
	var phrases []Phrase
	err := p.Run(text, config, Observer{Phrase: func(phrase Phrase) { phrases = append(phrases, phrase) }})
	return phrases, err
}

// Run parses text and reports to observer, keeping no phrases itself.
func (p Parser) Run(text []byte, config lzw.Config, observer Observer) error {
	if p > Greedy {
		return fmt.Errorf("unknown parser %v", p)
	}
	if observer.wantsOnlyPhrases() && len(text) >= shortestInPasses {
		if parsed := runInPasses(p, text, config, observer.Phrase); parsed {
			return nil
		}
	}
	dict, err := lzw.New(text, config)
	if err != nil {
		return err
	}
	switch config.Kind {
	case lzw.LZMW, lzw.LZ77, lzw.Triples, lzw.LZFG, lzw.Custom:
		run(cutByCut(dict, observer, (&searcher{parser: p, dict: dict}).choose), dict, len(text), observer)
	default:
		run(newPair(p, text, dict, config.Kind, observer).parse, dict, len(text), observer)
	}
	return nil
}

// run has parse cut each stretch, from its start to the dictionary's End.
func run(parse func(start int), dict *lzw.Dictionary, size int, observer Observer) {
	for start := 0; start < size; start = dict.End() {
		if start > 0 {
			dict.Restart()
		}
		parse(start)
		if observer.Stretch != nil {
			observer.Stretch(dict)
		}
	}
}
