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

	extends, inserts int64 // steps since the last reset
	counted          int   // of the reversed trie's steps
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
	p.unlink()
	if p.observer.Work != nil {
		defer p.count(p.observer.Work)
	}
	current := window{start: start, end: start}
	for {
		p.observer.cut(p.dict)
		p.prune(current.start)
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
			p.emit(current, p.dict.End(), p.dict.End())
			return
		}
		next := window{start: limit, end: limit}
		if p.parser == Flexible {
			next = p.farthest(current, limit)
		}
		p.emit(current, next.start, next.end)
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
		p.extends++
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
	for p.link(); ; {
		w.node = p.reversed.Contract(w.node)
		w.start = w.end - p.forward.Depth(w.node)
		if w.node == trie.Root || p.dict.Usable(w.node, w.start) {
			return w
		}
	}
}

// link gives the dictionary's new phrases their twins.
func (p *pair) link() {
	for ; p.linked < p.dict.Entries(); p.linked++ {
		entry, before := p.dict.Entry(p.linked), p.reversed.Steps()
		p.reversed.Insert(entry.Node, entry.End)
		p.inserts += int64(p.reversed.Steps() - before)
	}
}

// unlink empties the reversed trie, for link to fill again.
func (p *pair) unlink() {
	if p.reversed != nil {
		p.reversed.Reset()
		p.linked = 0
	}
}

// prune frees evicted phrases from both tries.
func (p *pair) prune(start int) {
	entries := p.dict.Entries()
	if pruned := p.dict.Prune(start); !pruned {
		return
	}
	if w := p.observer.Work; w != nil {
		p.measure(w, entries)
	}
	p.unlink()
}

func (p *pair) measure(w *Work, entries int) {
	w.Phrases, w.Nodes = max(w.Phrases, entries), max(w.Nodes, p.forward.Len())
	if p.reversed != nil {
		w.ReversedNodes = max(w.ReversedNodes, p.reversed.Len())
	}
}

// count adds a stretch to the work.
func (p *pair) count(w *Work) {
	if p.reversed != nil {
		p.link()
		w.Contract += int64(p.reversed.Steps()-p.counted) - p.inserts
		p.counted = p.reversed.Steps()
	}
	edges := p.forward.Len() - 1
	if p.dict.Pruned() > 0 { // nodes were used again
		edges = p.dict.Pruned() + p.dict.Entries()
	}
	w.Extend, w.Insert = w.Extend+p.extends, w.Insert+p.inserts+int64(edges)
	p.measure(w, p.dict.Entries())
	p.extends, p.inserts = 0, 0
}

// emit writes the phrase up to end. The parser has looked as far as the byte at last.
func (p *pair) emit(longest window, end, last int) {
	phrase := Phrase{longest.start, end, p.dict.Encode(longest.start, end, longest.node)}
	p.observer.write(phrase, min(longest.end+p.literal, p.dict.End()), min(last+1, p.dict.End()))
}
