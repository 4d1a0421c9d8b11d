package lzw

import (
	"math"

	"flexz/internal/arena"
	"flexz/internal/edge"
	"flexz/internal/gauge"
	"flexz/trie"
)

// A Builder is the dictionary parser of LZW or LZ78 on its own. Those two ignore
// the cuts, so it can read a whole stretch between resets before any is made. It
// adds the same phrases as a Dictionary, and keeps no more of them than their nodes
// and the bytes at which they came.
//
// Its entries are numbered from 0, the empty phrase. So for LZ78 an entry's number
// is its code, and for LZW one more. The zero value is ready for Start.
type Builder struct {
	text     []byte
	config   Config
	capacity int // in entries

	trie  trie.Flat
	nodes []trie.Node
	added []int32
	// restarts has the node at which the next match starts, by the byte that missed.
	restarts [256]trie.Node

	start, pos, end int // of this stretch; pos is the next byte to read
	match, missed   trie.Node
	matchStart      int
	full            bool
	gauge           gauge.Gauge
}

// Start readies b for text, which may be filled as it is read. It reports false if
// the configuration needs a Dictionary: it is invalid, or has another Kind, the LRU
// policy or a Start, or the text could add more than trie.MaxFlatNodes phrases.
func (b *Builder) Start(text []byte, config Config) bool {
	if config.Kind != LZW && config.Kind != LZ78 || config.Full == LRU || config.Start != "" || config.Validate() != nil || len(text) > maxText {
		return false
	}
	b.text, b.config, b.capacity, b.end = text, config, math.MaxInt32, 0
	if config.Bits == 0 {
		b.config.Full = Freeze
	} else {
		b.capacity = 1<<config.Bits + 1 - b.literal()
	}
	if b.mostEntries() > trie.MaxFlatNodes {
		return false
	}
	b.Restart()
	return true
}

// literal is how many bytes a code carries after its phrase.
func (b *Builder) literal() int { return int(b.config.Kind - LZW) }

// mostEntries goes by the text that is left. Only 2^16 phrases take less than two
// new bytes each.
func (b *Builder) mostEntries() int {
	left := len(b.text) - b.end
	return min(b.capacity, 257+min(left, left/2+1<<16))
}

// Restart empties the dictionary for the text from End on.
func (b *Builder) Restart() {
	most := b.mostEntries()
	b.trie = trie.NewFlat(b.trie, most-1)
	b.start, b.pos, b.matchStart, b.end = b.end, b.end, b.end, len(b.text)
	b.match, b.full, b.gauge = trie.Root, false, gauge.New(b.config.Bits)
	b.nodes = append(arena.Sized(b.nodes, most)[:0], trie.Root)
	b.added = append(arena.Sized(b.added, most)[:0], int32(b.start-b.literal()))
	b.restarts = [256]trie.Node{}
	for letter := 0; letter < 256 && b.config.Kind == LZW; letter++ {
		single, _ := b.trie.Extend(trie.Root, byte(letter))
		b.trie.Insert(trie.Root, byte(letter), single)
		b.restarts[letter], b.nodes, b.added = single, append(b.nodes, single), append(b.added, int32(b.start))
	}
}

// End returns the position that no phrase may cross, as that of a Dictionary does.
func (b *Builder) End() int { return b.end }

// Trie returns the forward trie, for reading only.
func (b *Builder) Trie() trie.Flat { return b.trie }

// Entries returns each entry's node, and the byte that was being read when it was
// added. Each phrase starts where the one before it was added, or for LZ78 just after.
func (b *Builder) Entries() (nodes []trie.Node, added []int32) { return b.nodes, b.added }

// ReadTo reads the text before pos, and stops early at End.
func (b *Builder) ReadTo(pos int) {
	if b.full && b.config.Full == Freeze {
		b.pos = pos // nothing is left to learn
		return
	}
	b.read(pos, false)
}

// Match reads on to the next byte that misses, and returns that byte's position and
// the longest phrase before it. If none misses, the position is End.
func (b *Builder) Match() (end int, longest trie.Node) {
	if b.read(b.end, true) {
		return b.pos - 1, b.missed
	}
	return b.end, b.match
}

// read is the dictionary parser. It reports whether it stopped for a miss.
func (b *Builder) read(limit int, untilMiss bool) (stopped bool) {
	table, node, pos := b.trie.Table(), uint32(b.match), b.pos
	keys, text := table.Keys, b.text[:min(limit, b.end)]
	for uint(pos) < uint(len(text)) {
		// This is Extend, spelled out so that the first probe is a branch of its own.
		letter := text[pos]
		pos++
		key, slot := edge.Key(node, letter), table.Home(node, letter)
		for keys[slot] != key && keys[slot] != 0 {
			slot = (slot + 1) & uint32(len(keys)-1)
		}
		if keys[slot] == key {
			node = slot
			continue
		}
		if len(b.nodes) < b.capacity {
			keys[slot] = key
			b.nodes, b.added = append(b.nodes, trie.Node(slot)), append(b.added, int32(pos-1))
		} else {
			b.full = true
		}
		b.missed, b.matchStart, node = trie.Node(node), pos-1+b.literal(), uint32(b.restarts[letter])
		resets := b.config.Full == Reset
		if b.config.Full == Adaptive {
			resets = b.gauge.Step(pos - b.start)
		}
		if resets && b.full {
			b.end, text = pos, nil
		}
		if stopped = untilMiss; stopped {
			break
		}
	}
	b.match, b.pos = trie.Node(node), pos
	return stopped
}
