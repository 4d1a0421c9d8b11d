package fp

import (
	"math"

	"flexz/internal/arena"
	"flexz/lzw"
	"flexz/reversetrie"
	"flexz/trie"
)

// shortestInPasses is the length of text from which passes repay their tables.
const shortestInPasses = 512

// passes gives the cuts of the trie pair for LZW and LZ78, several times as fast.
// Those dictionaries ignore the cuts, so the two machines need not take turns. For
// each stretch between resets:
//
//  1. Build the whole forward trie, and note when each phrase was added.
//  2. Link each phrase to its longest proper suffix that is a phrase.
//  3. Scan: slide the window by extend and contract, and note it at each byte.
//  4. Cut, from the windows that were noted.
//
// The last two take a batch of bytes at a time. docs/algorithm.md has an example.
type passes struct {
	text    []byte
	dict    lzw.Builder
	literal int // bytes that a code carries after its phrase
	first   int // entries that the dictionary starts with
	most    int // codes
	emit    func(Phrase)

	// By node. The scan takes from either with one gather, so they are one table.
	byNode, entryOf, links []uint32
	// By entry, which is a smaller table.
	depths  []uint16
	entries []entry

	linker reversetrie.Linker
	scanner
	cutter
}

// An entry is the ways to shorten a phrase, at its back and at its front.
type entry struct{ parent, suffix uint32 }

// runInPasses reports false, having done nothing, if passes cannot parse the text.
func runInPasses(parser Parser, text []byte, config lzw.Config, emit func(Phrase)) bool {
	p := &passes{text: text, emit: emit, first: 257, most: math.MaxInt}
	if !p.dict.Start(text, config) {
		return false
	}
	if config.Kind == lzw.LZ78 {
		p.literal, p.first = 1, 1
	}
	if config.Bits > 0 {
		p.most = 1 << config.Bits
	}
	for start := 0; start < len(text); start = p.dict.End() {
		if start > 0 {
			p.dict.Restart()
		}
		if parser == Greedy {
			p.parseGreedily(start)
		} else {
			p.parseFlexibly(start)
		}
	}
	return true
}

func (p *passes) parseFlexibly(start int) {
	p.dict.ReadTo(len(p.text))
	p.link()
	p.startScan(start)
	p.startCuts(start)
	for p.scanned < p.dict.End() {
		p.scan()
		p.cut()
	}
}

func (p *passes) link() {
	forward := p.dict.Trie()
	nodes, added := p.dict.Entries()
	slots := len(forward.Table().Keys)
	p.byNode = arena.Sized(p.byNode, 2*slots)
	p.entryOf, p.links = p.byNode[:slots], p.byNode[slots:]
	p.depths, p.entries = arena.Sized(p.depths, cap(nodes))[:len(nodes)], arena.Sized(p.entries, cap(nodes))[:len(nodes)]

	entryOf, links, depths := p.entryOf, p.links, p.depths
	entryOf[trie.Root], depths[0], p.entries[0] = 0, 0, entry{}
	for i := 1; i < len(nodes); i++ {
		entryOf[nodes[i]], depths[i] = uint32(i), uint16(int(added[i]-added[i-1])+1-p.literal)
	}
	p.linker.Link(links, forward, nodes, depths)
	for i, n := range nodes[1:] {
		parent, _ := forward.Edge(n)
		p.entries[1+i] = entry{entryOf[parent], entryOf[links[n]]}
	}
}

// parseGreedily needs only the first pass, as the dictionary parser is greedy itself.
func (p *passes) parseGreedily(start int) {
	p.entryOf = arena.Sized(p.entryOf, len(p.dict.Trie().Table().Keys))
	numbered := 0
	for start < p.dict.End() {
		// For LZW, the byte that this phrase starts with has just added an entry.
		nodes, added := p.dict.Entries()
		for ; numbered < len(nodes); numbered++ {
			p.entryOf[nodes[numbered]] = uint32(numbered)
		}
		known := len(nodes)
		if known > p.first && int(added[known-1]) == start {
			known--
		}
		end, longest := p.dict.Match()
		if end == p.dict.End() && p.literal > 0 {
			end--
			longest, _ = p.dict.Trie().Edge(longest)
		}
		p.write(start, end+p.literal, p.entryOf[longest], uint32(known))
		start = end + p.literal
	}
}

// write reports a phrase, before whose start so many entries were known.
func (p *passes) write(start, end int, entry, known uint32) {
	code := lzw.Code{Value: int(entry) - 1 + p.literal, Range: min(int(known)+p.literal, p.most)}
	if p.literal > 0 {
		code.Literal = p.text[end-1]
	}
	p.emit(Phrase{start, end, code})
}
