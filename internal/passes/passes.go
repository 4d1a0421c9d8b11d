// Package passes parses LZW and LZ78 several times as fast as fp's trie pair, and
// always gives the same cuts and codes.
//
// Those dictionaries ignore the cuts, so the dictionary parser and the output parser
// need not take turns. For each stretch between resets:
//
//  1. Build the whole forward trie, and note when each phrase was added.
//  2. Link each phrase to its longest proper suffix that is a phrase.
//  3. Scan: at each byte note the window, the longest usable phrase that ends there.
//  4. Choose the cuts from the windows.
//
// The last two take a batch of bytes at a time. docs/algorithm.md has an example.
package passes

import (
	"unsafe"

	"flexz/internal/arena"
	"flexz/lzw"
)

// A Parser keeps its tables from one text to the next. The zero value is ready.
type Parser struct {
	dict    Builder
	first   int    // entries that the dictionary starts with
	most    uint32 // the highest Range of a code
	emit    func([]Cut) bool
	stopped bool // whether emit has returned false
	cuts    []Cut

	// By node.
	links   links
	entries []uint32 // the entry's number in dict

	depths []uint16 // by entry: the length; a phrase of 2^16 bytes would need a text of 2 GiB

	slab   arena.Slab
	linker linker
	scanner
	cutter
}

// A Cut is an fp.Phrase in brief: where it ends, and its code's Value and Range. For
// LZ78 its last byte is the Literal.
type Cut struct{ End, Value, Range uint32 }

// Run parses text, and gives emit the cuts some at a time until that returns false.
// It reports false, having done nothing, if a Builder does not take the text.
func (p *Parser) Run(text []byte, config lzw.Config, greedy bool, emit func([]Cut) bool) bool {
	if started := p.dict.Start(text, config); !started {
		return false
	}
	p.emit, p.stopped = emit, false
	p.first, p.most = len(p.dict.nodes), uint32(p.dict.capacity-1+p.dict.literal)
	for start := 0; start < len(text) && !p.stopped; start = p.dict.end {
		if start > 0 {
			p.dict.Restart()
		}
		if greedy {
			p.parseGreedily(start)
		} else {
			p.parseFlexibly(start)
		}
	}
	p.emit = nil
	p.dict.Start(nil, config) // so that it holds on to no text
	return true
}

func (p *Parser) parseFlexibly(start int) {
	p.dict.ReadTo(len(p.dict.text))
	p.makeTables(start)
	p.link()
	p.scanned, p.batchFirst, p.known, p.windows[0] = start, p.first, p.first, 0
	p.limit, p.startKnown = start, 0
	for p.scanned < p.dict.end && !p.stopped {
		p.scan()
		p.cut()
	}
}

// makeTables sizes the parser's tables for the dictionary, and for the text from start on.
func (p *Parser) makeTables(start int) {
	const perNode, perByte = 4 + 4, 4 + 2 + 12 + 12 + 12 // the element sizes of the tables below, in order
	s, slots := &p.slab, len(p.dict.trie.table.Words)
	// A small dictionary has short batches, so that all memory is in proportion to it.
	indexes := 1 + min(largestBatch, 3*cap(p.dict.nodes), len(p.dict.text)-start)
	phrases := indexes + 2 // with one from the batch before, and the mark of the last cut
	s.Reset(perNode*slots + perByte*phrases + int(unsafe.Sizeof(lanes{})))
	p.links, p.entries = arena.Take[uint32](s, slots), arena.Take[uint32](s, slots)
	p.windows, p.knownAt = arena.Take[window](s, indexes)[:1], arena.Take[uint16](s, indexes)
	p.reaches, p.work, p.cuts = arena.Take[reach](s, phrases)[:1], arena.Take[walk](s, phrases), arena.Take[Cut](s, phrases)
	p.lanes = &arena.Take[lanes](s, 1)[0]
}

func (p *Parser) link() {
	nodes, added := p.dict.nodes, p.dict.added
	p.depths = arena.Sized(p.depths, cap(nodes))[:len(nodes)]
	entries, depths, literal := p.entries, p.depths, int32(p.dict.literal)
	depths[0] = 0
	for i := 1; i < len(nodes); i++ {
		depths[i] = uint16(added[i] - added[i-1] + 1 - literal)
	}
	p.linker.Link(p.links, &p.dict.trie, p.lanes, nodes, depths)
	for i, n := range nodes {
		entries[n] = uint32(i)
	}
}

// parseGreedily needs only the first pass, as the dictionary parser is greedy itself.
func (p *Parser) parseGreedily(start int) {
	p.makeTables(start)
	cuts, numbered, factor := p.cuts[:0], 0, p.dict.trie.table.NodeFactor
	for start < p.dict.end && !p.stopped {
		nodes, added := p.dict.nodes, p.dict.added
		known := len(nodes)
		if known > p.first && int(added[known-1]) == start { // LZW added its last entry on reading this phrase's first byte
			known--
		}
		end, longest := p.dict.Match()
		if end == p.dict.end && p.dict.literal > 0 {
			end--
			longest, _ = p.dict.trie.Edge(longest)
		}
		if now := p.dict.trie.table.NodeFactor; now != factor { // Builder.rebuild has given every entry another node
			factor, numbered = now, 0
		}
		for ; numbered < len(nodes); numbered++ {
			p.entries[nodes[numbered]] = uint32(numbered)
		}
		start = end + p.dict.literal
		if cuts = append(cuts, p.newCut(start, p.entries[longest], uint32(known))); len(cuts) == cap(cuts) || start == p.dict.end {
			p.stopped, cuts = !p.emit(cuts), cuts[:0]
		}
	}
}

// newCut returns the cut after a phrase. known is how many entries were added before
// the phrase starts.
func (p *Parser) newCut(end int, entry, known uint32) Cut {
	return Cut{uint32(end), entry - 1 + uint32(p.dict.literal), min(known+uint32(p.dict.literal), p.most)}
}
