package lzfg

import (
	"encoding/binary"
	"math"
	"slices"

	"flexz/codec/internal/cost"
)

const (
	// The search for the cheapest path cannot use the cuts that it has yet to make.
	// So it stops after pathLength bytes, and all but the last pathOverlap are coded.
	pathLength  = 2 * niceLength
	pathOverlap = 16
	// A phrase of niceLength bytes is taken at once. A shorter one must fit a path: if the
	// path's end split it, the coder would learn the pieces' lengths and make them cheap.
	niceLength = 128
	// A phrase may drop up to mostDropped bytes from its end. That bounds how many of its
	// lengths are priced, and how many places within it are searched.
	mostDropped = 16
	// phraseBias is added to a phrase's price, as single bytes leave more cuts to copy from.
	phraseBias = cost.Bit / 8
)

// A node is the cheapest known way to cut at a position, by its last code.
type node struct {
	price, length uint32
	kind          uint32
	dropped       uint32 // by how much length is less than the whole phrase's
	from          entry
	// These follow from the rest, once the search has got here.
	recent  recent
	history history
}

// path is a search from start. Nodes up to far have a price.
type path struct {
	model      *model
	start, far int
	nodes      [pathLength + niceLength]node
	long       node // a phrase that ended the search
	cuts       []int
	steps      int // nodes relaxed and lengths priced, which tests bound
}

func (p pair) price(symbol uint32) uint32 {
	return uint32(prices[(p.cumulative(symbol+1)-p.cumulative(symbol))>>priceShift%uint32(len(prices))])
}

const priceShift = 3

// prices goes by the size of a symbol's part, roughly.
var prices = func() (prices [1 << (chanceBits - priceShift)]uint16) {
	for i := range prices {
		prices[i] = uint16(chanceBits*cost.Bit - cost.Log(uint32(2*i+1)<<(priceShift-1)))
	}
	return prices
}()

// shortestRanked returns the length below which a ranked phrase is not worth pricing. In
// a text of a few even letters, such as DNA, every candidate matches a little and none pays.
func shortestRanked(text []byte) int {
	const size, mostLetters, phraseBits = 1 << 10, 8, 24
	if len(text) < 16*size {
		return shortest
	}
	s := cost.SampleOf(text, size)
	even := int(cost.Log(uint32(max(s.Letters, 2))))
	if s.Letters > mostLetters || 8*cost.Entropy(s.Counts[:]) < 7*s.Size*even {
		return shortest
	}
	return phraseBits * cost.Bit / even
}

func (e *Encoder) cutOptimally(pos int) {
	if e.path == nil {
		e.path = new(path)
	}
	p, misses := e.path, missCount(0)
	p.model = &e.adaptive.model
	for pos < len(e.text) {
		hasChoice := e.hasPhrase(pos)
		// Prices are fresh only if the coder keeps up, but it must see noise in long runs.
		if hasChoice && misses < skipFrom || e.run >= 4*noiseRun {
			if withinLimit := e.flush(); !withinLimit {
				return
			}
		}
		if hasChoice {
			next := e.follow(e.explore(pos))
			pos, misses = next, misses.after(next-pos)
		} else {
			e.literal(pos)
			pos = e.skipAhead(pos+1, &misses)
		}
	}
}

// hasPhrase reports whether any code but a single byte starts at pos.
func (e *Encoder) hasPhrase(pos int) bool {
	first, end := e.candidatesAt(pos)
	for _, length := range e.lengths[first:end] {
		if int(length) >= e.shortest {
			return true
		}
	}
	if pos+shortest > len(e.text) {
		return false
	}
	two := func(at int) uint16 { return binary.LittleEndian.Uint16(e.text[at:]) }
	here := two(pos)
	return two(pos-int(e.recent[0])) == here || two(pos-int(e.recent[1])) == here || two(pos-int(e.recent[2])) == here
}

// candidatesAt returns the range of the cuts and lengths that a search finds at pos.
func (e *Encoder) candidatesAt(pos int) (first, end uint32) {
	if uint(pos-e.first) >= uint(e.count) {
		e.prefetch(pos+maxSearched, maxSearched)
		e.search(pos, maxSearched)
	}
	if pos > e.first {
		first = e.ends[pos-e.first-1]
	}
	return first, e.ends[pos-e.first]
}

// explore prices the ways to cut the text from start on, and returns how far.
func (e *Encoder) explore(start int) int {
	p := e.path
	p.start, p.far, p.long.length = start, 0, 0
	p.nodes[0] = node{recent: e.recent, history: e.adaptive.history}
	for i := 0; ; {
		e.relaxFrom(i)
		if p.long.length > 0 {
			return i
		}
		i++
		for i < pathLength && p.nodes[i].dropped > mostDropped {
			i++
		}
		if i == p.far || i == pathLength {
			return i
		}
		n := &p.nodes[i]
		before := &p.nodes[i-int(n.length)]
		n.recent, n.history = before.recent, before.history.after(n.kind)
		if n.kind != kindLiteral {
			n.recent = n.recent.after(n.kind-kindRepeat, uint32(start+i-int(n.length)-n.from.position()))
		}
	}
}

// relaxFrom offers each code that starts at node i. As in flexible parsing, a phrase is
// cut short only for one that reaches farther than it did, or else at its hint.
func (e *Encoder) relaxFrom(i int) {
	p, text := e.path, e.text
	n, pos := &p.nodes[i], p.start+i
	// If going on a byte is as cheap, the end of a code is seldom a good place to cut.
	if n.dropped <= 1 && i < p.far && p.nodes[i+1].price < n.price+cost.Bit {
		return
	}
	p.steps++
	c := contextAt(e.block, pos, n.history, n.recent[0])
	kinds := p.model.kind(c)

	p.extendTo(i + 1)
	if next := &p.nodes[i+1]; n.price < next.price && (n.dropped == 0 || n.length == n.from.hint()) {
		quick, slow := p.model.literal(c)
		high, low := uint32(text[pos]>>4), uint32(text[pos]&15)
		price := n.price + kinds.price(kindLiteral) + pair{&quick[0], &slow[0]}.price(high) + pair{&quick[1+high], &slow[1+high]}.price(low)
		if price < next.price {
			next.price, next.length, next.kind, next.dropped = price, 1, kindLiteral, 0
		}
	}
	covered := max(shortest-1, int(n.dropped))
	for k, distance := range n.recent {
		if from := pos - int(distance); pos+covered < len(text) && text[from+covered] == text[pos+covered] {
			if length, kind := common(text, from, pos), uint32(kindRepeat+k); length > covered {
				p.offer(i, c, node{price: n.price + kinds.price(kind), length: uint32(length), kind: kind, from: entry(from)}, covered)
			}
		}
	}
	covered = max(e.shortest-1, int(n.dropped))
	for k, end := e.candidatesAt(pos); k < end; k++ {
		if length, from := e.lengths[k], e.cuts[k]; int(length) > covered {
			slot, width := slotOf(e.rank(pos, from), rankMantissa)
			kind := kindRank + slot>>4
			price := n.price + kinds.price(kind) + p.model.slot(c, kind).price(slot&15) + uint32(width)*cost.Bit
			p.offer(i, c, node{price: price, length: length, kind: kind, from: from}, covered)
			covered = int(length)
		}
	}
}

func (p *path) extendTo(i int) {
	for ; p.far < i; p.far++ {
		p.nodes[p.far+1].price = math.MaxUint32
	}
}

// offer prices the prefixes of a phrase at node i that are longer than covered.
// Its price so far leaves out its length.
func (p *path) offer(i int, c context, phrase node, covered int) {
	if int(phrase.length) >= niceLength {
		if phrase.length > p.long.length {
			p.long = phrase
		}
		return
	}
	p.extendTo(i + int(phrase.length))
	hint := phrase.from.hint()
	lengths := p.model.length(c, phrase.kind, hint)
	base, price := phrase.price+phraseBias, uint32(0)
	for length := phrase.length; int(length) > covered; length-- {
		to, dropped := &p.nodes[i+int(length)], phrase.length-length
		if dropped < mostDropped && base >= to.price {
			continue
		}
		// The shorter prefixes keep the last price. They only shut out dearer ways to their nodes.
		if dropped <= mostDropped {
			p.steps++
			first := lengthSymbol(length, hint)
			price = base + lengths.price(first)
			if first == lengthEscape {
				high, low, _ := splitLong(length)
				price += p.model.high(phrase.kind, hint).price(high) + p.model.low(high, hint).price(low)
			}
		}
		if price < to.price {
			to.price, to.length, to.kind, to.dropped, to.from = price, length, phrase.kind, dropped, phrase.from
		}
	}
}

// follow codes the cheapest path to node end, as far as it is sure, and returns
// the last cut.
func (e *Encoder) follow(end int) int {
	p, sure := e.path, end
	if p.long.length == 0 && end < p.far {
		sure -= pathOverlap
	}
	p.cuts = p.cuts[:0]
	for i := end; i > 0; i -= int(p.nodes[i].length) {
		if i <= sure {
			p.cuts = append(p.cuts, i)
		}
	}
	pos := p.start
	for _, i := range slices.Backward(p.cuts) {
		pos = e.emit(pos, &p.nodes[i])
	}
	if p.long.length > 0 {
		pos = e.emit(pos, &p.long)
	}
	return pos
}

func (e *Encoder) emit(pos int, n *node) int {
	if n.kind == kindLiteral {
		e.literal(pos)
	} else {
		e.phrase(pos, int(n.length), n.kind-kindRepeat, n.from)
	}
	return pos + int(n.length)
}
