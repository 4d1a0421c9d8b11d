package lzw

import (
	"cmp"

	"flexz/trie"
)

// A rule is a dictionary parser. read is called when text[d.pos-1] has come in.
type rule interface{ read(d *Dictionary) }

// A follower is a rule that depends on the output parse.
type follower interface{ cut(d *Dictionary, pos int) }

// An overlapper is a rule that adds one phrase at a time, and lets it be used
// at any start after that of its first copy: even before it is complete.
type overlapper interface {
	// making returns where the phrase that will be added next starts.
	making() int
}

// A matcher is a rule that is in the middle of a match, and so still needs the
// phrases that are usable where that starts.
type matcher interface{ matchStart() int }

func (d *Dictionary) newRule() rule {
	switch d.config.Kind {
	case LZW:
		return &greedyRule{match: match{start: d.start}, keepByte: true}
	case LZ78:
		return &greedyRule{match: match{start: d.start}}
	case FPA:
		return &fpaRule{}
	case FPAP:
		return &fpapRule{previous: d.start, current: d.start}
	case LZAP:
		return &lzapRule{match: match{start: d.start}}
	case LZY:
		return &lzyRule{match: match{start: d.start}}
	case LZMW:
		return &lzmwRule{previous: d.start, match: match{start: d.start}}
	case Static, Semistatic:
		return newStaticRule(d)
	case LZ77, Triples:
		return &windowRule{size: d.config.WindowSize(), bound: cmp.Or(d.config.Longest, maxWindow), literal: d.config.Kind == Triples}
	case LZFG:
		return &cutsRule{capacity: d.capacity}
	default:
		return newCustomRule(d)
	}
}

// match is a walk down the trie along the text from start.
type match struct {
	start int
	node  trie.Node
}

func (m *match) matchStart() int { return m.start }

// advance follows b if that gives a phrase usable at m.start.
func (m *match) advance(d *Dictionary, b byte) bool {
	next := d.trie.Extend(m.node, b)
	// Where phrases are added one at a time and kept, all that exist are usable.
	if next == trie.Root || (d.config.Kind == LZAP || d.config.Full == LRU) && d.lifeAt(next, m.start) == 0 {
		return false
	}
	m.node = next
	return true
}

// greedyRule is LZW if it keeps the byte that missed, and LZ78 if not.
type greedyRule struct {
	match
	keepByte bool
}

func (r *greedyRule) read(d *Dictionary) {
	b := d.text[d.pos-1]
	if r.advance(d, b) {
		return
	}
	d.extend(r.node, d.pos, r.start+1)
	d.step()
	if r.keepByte {
		r.match = match{d.pos - 1, d.trie.Extend(trie.Root, b)}
	} else {
		r.match = match{d.pos, trie.Root}
	}
}

func (r *greedyRule) making() int { return r.start }

// fpaRule follows the longest match from each cut. Greedy and flexible parsing
// both end a match before the cut after next, so two are open at most.
type fpaRule struct {
	open  [2]match // oldest first
	count int
}

func (r *fpaRule) read(d *Dictionary) {
	open := r.open[:r.count]
	r.count = 0
	for _, m := range open {
		r.follow(d, m, d.pos-1)
	}
}

// follow takes m over the text from pos to d.pos, and keeps it if it lasts.
func (r *fpaRule) follow(d *Dictionary, m match, pos int) {
	for ; pos < d.pos; pos++ {
		if !m.advance(d, d.text[pos]) {
			d.extend(m.node, pos+1, m.start+1)
			d.step()
			return
		}
	}
	r.open[r.count] = m
	r.count++
}

func (r *fpaRule) cut(d *Dictionary, pos int) {
	if r.count == len(r.open) {
		r.open[0], r.count = r.open[1], 1
	}
	r.follow(d, match{start: pos}, pos)
}

func (r *fpaRule) making() int {
	if r.count == 0 {
		return forever
	}
	return r.open[0].start
}

func (r *fpaRule) matchStart() int { return r.making() }

// fpapRule remembers where the last two output phrases start.
type fpapRule struct{ previous, current int }

func (*fpapRule) read(*Dictionary) {}

func (r *fpapRule) cut(d *Dictionary, pos int) {
	if pos == r.current {
		return
	}
	d.pos = pos // the additions date from the cut, however far the parser has looked
	last := min(pos, r.previous+MaxPhrase)
	if r.current-r.previous <= 2*d.config.Growth {
		last = min(last, r.current+d.config.Growth)
	}
	n := d.find(trie.Root, d.text[r.previous:r.current])
	for end := r.current + 1; end <= last && n != trie.Root; end++ {
		n = d.extend(n, end, end)
	}
	d.step()
	r.previous, r.current = r.current, pos
}
