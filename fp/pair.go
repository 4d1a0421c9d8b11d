package fp

import (
	"flexz/lzw"
	"flexz/reversetrie"
	"flexz/trie"
)

// window is a stretch of text that is a usable phrase.
type window struct {
	start, end int
	node       trie.Node
}

// pair parses with the cross-linked tries. It slides one window over the text:
// extend moves the end, and when that fails contract moves the start. Neither
// goes back more than one phrase, so the parse takes O(n) steps.
type pair struct {
	parser   Parser
	text     []byte
	dict     *lzw.Dictionary
	forward  *trie.Trie
	reversed *reversetrie.Trie
	linked   int // dictionary entries that have a twin
	literal  int // bytes that a code carries after its phrase
	observer Observer
}

func newPair(parser Parser, text []byte, dict *lzw.Dictionary, kind lzw.Kind, observer Observer) *pair {
	p := &pair{parser: parser, text: text, dict: dict, forward: dict.Trie(), observer: observer}
	if parser == Flexible {
		p.reversed = reversetrie.New(p.forward, dict.Source())
	}
	if kind == lzw.LZ78 {
		p.literal = 1
	}
	return p
}

func (p *pair) parse(start int) {
	if p.reversed != nil {
		p.reversed.Reset()
		p.linked = 0
	}
	current := window{start: start, end: start}
	for {
		if p.dict.Cut(current.start); current.start == p.dict.End() {
			return
		}
		// The cut may have evicted the window's phrase, or added a longer one.
		for current.node != trie.Root && !p.dict.Usable(current.node, current.start) {
			current.node, current.end = p.forward.Parent(current.node), current.end-1
		}
		current = p.extend(current)
		limit := current.end + p.literal
		if limit >= p.dict.End() {
			p.emit(current, p.dict.End())
			return
		}
		next := window{start: limit, end: limit}
		if p.parser == Flexible {
			next = p.farthest(current, limit)
		}
		p.emit(current, next.start)
		current = next
	}
}

// farthest returns the window that reaches farthest among those that start
// after w does and no later than limit.
func (p *pair) farthest(w window, limit int) window {
	for w.start < limit {
		shorter := p.contract(w)
		if shorter.start > limit {
			break
		}
		if step := p.observer.Step; step != nil {
			step(Step{Contract: true, Start: shorter.start, End: shorter.end})
		}
		w = p.extend(shorter)
	}
	return w
}

func (p *pair) extend(w window) window {
	for w.end < p.dict.End() {
		p.dict.ReadTo(w.end + 1)
		next := p.forward.Extend(w.node, p.text[w.end])
		if !p.dict.Usable(next, w.start) {
			break
		}
		w.node = next
		w.end++
		if step := p.observer.Step; step != nil {
			step(Step{Start: w.start, End: w.end})
		}
	}
	return w
}

// contract returns the longest proper suffix of w that is a usable phrase. An
// empty window, which only LZ78 can fail to extend, moves on by a byte.
func (p *pair) contract(w window) window {
	if w.node == trie.Root {
		return window{start: w.end + 1, end: w.end + 1}
	}
	for ; p.linked < p.dict.Entries(); p.linked++ {
		entry := p.dict.Entry(p.linked)
		p.reversed.Insert(entry.Node, entry.End)
	}
	for {
		w.node = p.reversed.Contract(w.node)
		w.start = w.end - p.forward.Depth(w.node)
		if w.node == trie.Root || p.dict.Usable(w.node, w.start) {
			return w
		}
	}
}

func (p *pair) emit(longest window, end int) {
	p.observer.Phrase(Phrase{longest.start, end, p.dict.Encode(longest.start, end, longest.node)})
}
