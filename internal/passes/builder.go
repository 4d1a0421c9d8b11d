package passes

import (
	"math"

	"flexz/internal/arena"
	"flexz/internal/edge"
	"flexz/internal/gauge"
	"flexz/lzw"
)

// maxText keeps every phrase under 2^16 bytes, and every position within an int32.
const maxText = 1 << 30

// A Builder is the dictionary parser of LZW or LZ78 on its own. Those two ignore
// the cuts, so it can read a whole stretch between resets before any is made. It
// adds the same phrases as an lzw.Dictionary, but keeps only each phrase's node and
// the position at which it was added.
//
// Its entries are numbered from 0, the empty phrase. So for LZ78 an entry's number
// is its code, and for LZW its code plus 1. The zero value is ready for Start.
type Builder struct {
	text     []byte
	config   lzw.Config
	capacity int // in entries
	literal  int // bytes that a code carries after its phrase

	// read gives each new phrase the highest stamp, which makes it unusable until the
	// scanner lowers that. Very rarely, rebuild gives every phrase another node.
	trie flatTrie
	// By entry: its node, and the position of the byte that was being read when it was
	// added. A phrase starts at the added of the entry before it, or for LZ78 a byte later.
	nodes []Node
	added []int32
	// restarts has the node at which the next match starts, by the byte that missed.
	restarts [256]Node

	start, pos, end int  // of this stretch; pos is the next byte to read
	decoded         int  // may be ahead of pos while no phrase can be added
	match, missed   Node // the phrase matched up to pos, and the one that the last miss ended
	missedAt        int  // the position of the byte that missed
	full            bool // whether a phrase has been refused
	gauge           gauge.Gauge
}

// Start readies b for text, which may be filled as it is read. It reports false if
// the dictionary needs the trie pair, or if the text is too long or could add more than
// maxNodes phrases.
func (b *Builder) Start(text []byte, config lzw.Config) bool {
	isPlain := (config.Kind == lzw.LZW || config.Kind == lzw.LZ78) && config.Full != lzw.LRU && config.Start == ""
	if !isPlain || config.Validate() != nil || len(text) > maxText {
		return false
	}
	b.text, b.config, b.capacity, b.end, b.literal = text, config, math.MaxInt32, 0, 0
	if config.Kind == lzw.LZ78 {
		b.literal = 1
	}
	if config.Bits == 0 {
		b.config.Full = lzw.Freeze
	} else {
		b.capacity = 1<<config.Bits + 1 - b.literal
	}
	if b.mostEntries() > maxNodes {
		return false
	}
	b.Restart()
	return true
}

// mostEntries bounds the entries of the next stretch by the text that is left. There are
// at most 257 to start with: the empty phrase and the single bytes. Each further entry uses
// up two bytes of text or more, but for at most 2^16 that use up one.
func (b *Builder) mostEntries() int {
	left := len(b.text) - b.end
	return min(b.capacity, 257+min(left, left/2+1<<16))
}

// Restart empties the dictionary for the text from End on.
func (b *Builder) Restart() {
	most := b.mostEntries()
	b.trie.Reset(most - 1)
	b.start, b.pos, b.missedAt, b.end = b.end, b.end, b.end-b.literal, len(b.text)
	b.decoded = b.start
	b.match, b.full, b.gauge = Root, false, gauge.New(b.config.Bits)
	b.nodes = append(arena.Sized(b.nodes, most)[:0], Root)
	b.added = append(arena.Sized(b.added, most)[:0], int32(b.start-b.literal))
	b.restarts = [256]Node{}
	for letter := 0; letter < 256 && b.config.Kind == lzw.LZW; letter++ {
		single := b.trie.Insert(Root, byte(letter)) // siblings never share a slot
		b.restarts[letter], b.nodes, b.added = single, append(b.nodes, single), append(b.added, int32(b.start))
	}
}

// ReadTo reads the text before pos, and stops early at End.
func (b *Builder) ReadTo(pos int) {
	if b.full && b.config.Full == lzw.Freeze {
		b.pos = pos // nothing is left to learn
		return
	}
	b.read(pos, false)
}

// Match reads on to the next byte that misses, and returns that byte's position and
// the longest phrase before it. If none misses, the position is End.
func (b *Builder) Match() (end int, longest Node) {
	if missed := b.read(b.end, true); missed {
		return b.pos - 1, b.missed
	}
	return b.end, b.match
}

// read is the dictionary parser. It reports whether it stopped for a miss.
func (b *Builder) read(limit int, untilMiss bool) (stopped bool) {
	table, node, pos := b.trie.table, uint32(b.match), b.pos
	text, _ := b.text[:min(limit, b.end)], table.Words[0]
next:
	for ; uint(pos) < uint(len(text)); pos++ {
		// This is the trie's Extend and Insert in one, and calls nothing.
		slot, check := table.Slot(node, text[pos], 0), edge.Check(text[pos])
		for table.Words[slot] != 0 {
			if table.Words[slot]-check < edge.Stamps {
				node = uint32(slot)
				continue next
			}
			if check >= edge.LastProbe {
				break
			}
			slot, check = (slot+1)&uint(len(table.Words)-1), check+edge.Probe
		}
		switch count := len(b.nodes); {
		case count == b.capacity:
			b.full = true
		case table.Words[slot] == 0:
			table.Words[slot] = check + edge.Stamps - 1
			b.nodes, b.added = b.nodes[:count+1], b.added[:count+1]
			b.nodes[count], b.added[count] = Node(slot), int32(pos)
		default:
			b.rebuild(pos)
			return b.read(limit, untilMiss)
		}
		b.missed, b.missedAt, node = Node(node), pos, uint32(b.restarts[text[pos]])
		resets := b.config.Full == lzw.Reset
		if b.config.Full == lzw.Adaptive {
			resets = b.gauge.Step(pos + 1 - b.start)
		}
		if resets && b.full {
			b.end = pos + 1
		} else if !untilMiss {
			continue
		}
		b.match, b.pos = Node(node), pos+1
		return untilMiss
	}
	b.match, b.pos = Node(node), pos
	return false
}

// rebuild reads the stretch up to pos into a new trie, as probing the old one reached edge.LastProbe.
func (b *Builder) rebuild(pos int) {
	decoded := b.decoded
	b.end = b.start
	b.Restart()
	b.read(pos, false)
	b.decoded = decoded
}

// Release gives the memory of the tables back, and leaves the zero value.
func (b *Builder) Release() {
	arena.Release(b.trie.table.Words)
	arena.Release(b.nodes)
	arena.Release(b.added)
	*b = Builder{}
}
