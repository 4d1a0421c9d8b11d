package report

import (
	"fmt"
	"slices"
	"strings"

	"flexz/fp"
	"flexz/internal/display"
	"flexz/lzw"
)

// textMark brackets a piece of the text in a sentence. No spelled text holds it.
const textMark = "\x00"

// say formats a sentence, and splits it at the marks.
func say(format string, pieces ...any) []string {
	return strings.Split(fmt.Sprintf(format, pieces...), textMark)
}

func (r *recorder) quote(symbols []byte) string {
	const width = 24
	var spelled strings.Builder
	for i, symbol := range symbols {
		if i < len(symbols)-1 && display.Width(spelled.String()+shapeOf(r.text, symbol)) > width-len("...") {
			return textMark + spelled.String() + "..." + textMark
		}
		spelled.WriteString(shapeOf(r.text, symbol))
	}
	return textMark + spelled.String() + textMark
}

func (r *recorder) symbolsOf(s span) []byte { return r.text.Symbols[s.Start:s.End] }

func (r *recorder) quoteSpan(s span) string { return r.quote(r.symbolsOf(s)) }

func (r *recorder) quoteReversed(s span) string {
	symbols := slices.Clone(r.symbolsOf(s))
	slices.Reverse(symbols)
	return r.quote(symbols)
}

func (r *recorder) sayStart() []string {
	switch {
	case len(r.text.Symbols) == 0:
		return say("The text is empty, so there is nothing to cut.")
	case r.kind == lzw.LZ78:
		return say("A window will slide over the text, always holding a phrase. Each code is a phrase and one literal %s more, so a cut may fall just past the window.", r.text.Unit())
	case !hasTriePair(r.kind):
		return say("At each cut, the parser will try every phrase there, and take the one after which the next reaches farthest.")
	}
	return say("A window will slide over the text, always holding a phrase, to find the cut after which the next phrase reaches farthest.")
}

func (r *recorder) sayAdd(e lzw.Entry, evicted []byte) []string {
	when := "On reading " + r.quoteSpan(span{e.Added, e.Added + 1})
	if r.kind == lzw.FPAP {
		when = "After that cut"
	}
	phrase, code := r.quote(r.dict.Spell(e)), e.Code
	if evicted != nil {
		return say("%s, the full dictionary evicts %s, its least recently used leaf, and gives code %d to %s.", when, r.quote(evicted), code, phrase)
	}
	return say("%s, the dictionary adds %s to both tries, as code %d.", when, phrase, code)
}

func (r *recorder) sayDuplicate(e lzw.Entry) []string {
	phrase := r.dict.Spell(e)
	return say("After that cut, the dictionary spends code %d on %s, which it already has as code %d. That way the decoder needs no trie to look it up.",
		e.Code, r.quote(phrase), r.staysOf(phrase)[0].Code)
}

func (r *recorder) sayBlocked(tried span) []string {
	switch {
	case tried == r.now.Window:
		return say("The window has reached %s, and cannot grow.", r.endName())
	case r.holds(r.symbolsOf(tried)):
		return say("The window cannot grow: %s is too new, as a decoder could not know it this early in the text.", r.quoteSpan(tried))
	case len(r.staysOf(r.symbolsOf(tried))) > 0:
		return say("The window cannot grow: %s is not usable here, and has been evicted.", r.quoteSpan(tried))
	}
	return say("The window cannot grow: %s is not a phrase.", r.quoteSpan(tried))
}

func (r *recorder) endName() string {
	if r.dict.End() < len(r.text.Symbols) {
		return "the next reset"
	}
	return "the end of the text"
}

func (r *recorder) sayUp(from span) []string {
	window := r.now.Window
	dropped := r.quoteSpan(span{from.Start, window.Start})
	for start := from.Start + 1; start < window.Start; start++ {
		if passed := (span{start, from.End}); r.holds(r.symbolsOf(passed)) {
			return say("Go up past %s, which is too new to use here, and drop %s from the front of the window.", r.quoteReversed(passed), dropped)
		}
	}
	if window.Start == window.End {
		return say("Go up to the root, as no usable phrase is on the way, which drops %s and empties the window.", dropped)
	}
	return say("Go up to the nearest usable phrase, %s, which drops %s from the front of the window.", r.quoteReversed(window), dropped)
}

func (r *recorder) sayBack() []string {
	if window := r.now.Window; window.Start < window.End {
		return say("Take the cross-link back to %s in the forward trie, where the window may grow again.", r.quoteSpan(window))
	}
	return say("Cross back to the root of the forward trie, where the window may grow again.")
}

func (r *recorder) sayWrite(p fp.Phrase) []string {
	code, phrase, longest := r.written[r.now.Written].Code, r.quoteSpan(span{p.Start, p.End}), r.quoteSpan(span{p.Start, r.now.Reach})
	switch {
	case r.kind == lzw.LZ78 && p.End-p.Start == 1:
		return say("Write code %s: the empty phrase, and then the literal %s that ends every code.", code, phrase)
	case p.End == r.dict.End():
		return say("Write code %s for %s, which reaches %s.", code, phrase, r.endName())
	case r.now.Reach == p.Start+1:
		return say("There is only one choice, so write code %s for %s.", code, phrase)
	case p.End == r.now.Reach:
		return say("No earlier cut lets the next phrase reach farther, so take the longest choice, and write code %s for %s.", code, phrase)
	case hasTriePair(r.kind):
		return say("No later start reaches as far as this window, so cut before it: write code %s for %s, though %s is longer.", code, phrase, longest)
	}
	return say("Write code %s for %s, though %s is longer, as this cut lets the next phrase reach farthest.", code, phrase, longest)
}

// explainCode says why the code written is not the one that the dictionary has for
// the phrase, if it is not.
func (r *recorder) explainCode(p fp.Phrase) string {
	if r.kind == lzw.LZ78 {
		p.End--
	}
	stays := r.staysOf(r.symbolsOf(span{p.Start, p.End}))
	named := slices.IndexFunc(stays, func(s stay) bool { return s.Code == p.Code.Value })
	switch {
	case !hasTries(r.kind) || len(stays) == 0:
		return ""
	case p.Code.Distance > 0:
		return " The decoder does not have that phrase yet, so the code says where to copy it from."
	case named < 0:
		return fmt.Sprintf(" The decoder does not know it as %d yet: code %d stands for whichever phrase it is still making.", stays[len(stays)-1].Code, p.Code.Value)
	case !stays[named].isHeld():
		return " The decoder is a step behind, and has not yet evicted it from that code."
	}
	return ""
}

func sayEnd(flexible, greedy int) []string {
	return say("Flexible parsing has written %s, and greedy parsing %s.", display.Plural(flexible, "code"), display.Count(greedy))
}
