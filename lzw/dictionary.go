package lzw

import (
	"fmt"
	"math"

	"flexz/internal/gauge"
	"flexz/trie"
)

// life is one stay of a phrase in the dictionary. Lives outlast eviction, so
// an output parser may ask about any start since the last reset or Prune, however
// far the dictionary parser has read.
type life struct {
	node        trie.Node
	code        uint32
	born        int32 // the byte being read when it was added; -1 if always there
	from, until int32 // the first and last start at which it is usable
	end         int32 // where a copy of it ends in source
	earlier     int32 // its previous life, or 0
}

const forever = math.MaxInt32

// A Dictionary is a dictionary parser at work on one text. Output parsers
// drive it: they call ReadTo as they look ahead, Cut where a phrase starts,
// Prune once they have written one, and Restart when they arrive at End.
type Dictionary struct {
	config Config
	text   []byte
	source []byte // where phrases are spelled: the text, or Static's words
	rule   rule
	trie   *trie.Trie

	lives  []life   // in order of birth; lives[0] is a blank
	latest []int32  // by node
	codeOf []uint32 // by node: that of its latest life, kept where it is quick to reach
	byCode []int32  // less firstCode
	known  [256]bool

	firstCode, capacity int
	full                bool
	gauge               gauge.Gauge
	recency             recency
	pruned              int

	start, pos, end int // of this stretch between resets; pos is the next byte to read
	coded, codes    int // Encode's cursor in lives, and the codes that exist there
	// Nodes up to settled were phrases at that cursor and will stay so, which
	// spares most steps a look at their lives.
	settled trie.Node
}

// New returns a dictionary that has read none of text.
func New(text []byte, config Config) (*Dictionary, error) {
	for i := 0; config.Start != "" && i < len(text); i++ {
		if config.codeOf(text[i]) < 0 {
			return nil, fmt.Errorf("byte %d is %q, which is not among the letters %q that the dictionary starts with", i, text[i:i+1], config.Start)
		}
	}
	return newDictionary(text, config.For(text))
}

// newDictionary does not look at text, which a decoder has yet to fill.
func newDictionary(text []byte, config Config) (*Dictionary, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	if len(text) > maxText {
		return nil, fmt.Errorf("a text of %d bytes is over the limit of %d", len(text), maxText)
	}
	d := &Dictionary{
		config: config, text: text, source: text, trie: trie.New(),
		lives: make([]life, 1, 16), latest: make([]int32, 1, 16), codeOf: make([]uint32, 1, 16),
		firstCode: len(config.letters()), capacity: trie.MaxNodes,
	}
	if config.Kind.endsInLiteral() {
		d.firstCode = 1 // code 0 is the empty phrase
	}
	if config.Bits == 0 || config.Kind.isStatic() || config.Kind == LZ77 || config.Kind == Triples {
		d.config.Full = Freeze
	} else {
		d.capacity = 1 << config.Bits
	}
	if config.Kind == LZFG {
		d.config.Full = Freeze // its rule forgets the oldest cut instead
	}
	if d.config.Full == LRU {
		d.capacity-- // the last code names the phrase in the making
	}
	d.Restart()
	return d, nil
}

// Restart empties the dictionary for the text from End on.
func (d *Dictionary) Restart() {
	d.start, d.pos, d.end = d.end, d.end, len(d.text)
	d.trie.Reset()
	d.lives, d.latest, d.codeOf, d.byCode = d.lives[:1], d.latest[:1], d.codeOf[:1], d.byCode[:0]
	d.known = [256]bool{}
	d.full, d.gauge = false, gauge.New(d.config.Bits)
	d.recency.reset()
	d.pruned = 0
	d.coded, d.codes, d.settled = 1, d.firstCode, trie.Root
	d.rule = d.newRule()
}

// End returns the position that no phrase may cross: the end of the text or,
// once the byte that causes it has been read, the next reset.
func (d *Dictionary) End() int { return d.end }

// ReadTo runs the dictionary parser over the text before pos, stopping at End.
func (d *Dictionary) ReadTo(pos int) {
	for d.pos < pos && d.pos < d.end {
		b := d.text[d.pos]
		d.pos++
		if !d.known[b] {
			d.admitByte(b, d.pos)
		}
		d.rule.read(d)
	}
}

// Cut says that an output phrase starts at pos, which FPA, FPAP and LZFG follow. It
// must come before anything past the byte after the longest match at pos is
// read, and it may move End to pos.
func (d *Dictionary) Cut(pos int) {
	if follower, ok := d.rule.(follower); ok {
		follower.cut(d, pos)
	}
}

// Trie returns the forward trie, for reading only. It holds every phrase since
// the last reset that is not pruned; Usable says when each may be used.
func (d *Dictionary) Trie() *trie.Trie { return d.trie }

// Source returns the bytes in which every phrase is spelled.
func (d *Dictionary) Source() []byte { return d.source }

// Usable reports whether the phrase n may encode text that starts at start,
// which is no earlier than the last phrase given to Encode.
func (d *Dictionary) Usable(n trie.Node, start int) bool {
	return n != trie.Root && (n <= d.settled || d.lifeAt(n, start) != 0)
}

func (d *Dictionary) lifeAt(n trie.Node, start int) int32 {
	for i := d.latest[n]; i != 0; i = d.lives[i].earlier {
		if l := &d.lives[i]; int(l.from) <= start && start <= int(l.until) {
			return i
		}
	}
	return 0
}

func (d *Dictionary) alive(n trie.Node) bool { return d.lives[d.latest[n]].until == forever }

// An Entry records the addition of a phrase.
type Entry struct {
	Node trie.Node
	Code int
	// End is where a copy of the phrase ends in Source.
	End int
	// Added is the position of the byte being read at the time, or -1 for a
	// phrase of the first dictionary.
	Added int
}

// Entries returns the number of additions since the last reset, less those that
// are Pruned. A single byte counts from when it is first read.
func (d *Dictionary) Entries() int { return len(d.lives) - 1 }

// Spell returns the bytes of an entry's phrase.
func (d *Dictionary) Spell(e Entry) []byte { return d.source[e.End-d.trie.Depth(e.Node) : e.End] }

// Entry returns the i-th of those additions.
func (d *Dictionary) Entry(i int) Entry {
	l := &d.lives[i+1]
	return Entry{Node: l.node, Code: int(l.code), End: int(l.end), Added: int(l.born)}
}
