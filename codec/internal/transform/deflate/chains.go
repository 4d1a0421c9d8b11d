package deflate

import (
	"encoding/binary"
	"math"
	"math/bits"
)

const (
	maxHashBits = 17
	// ringSize holds the window, and the positions that are indexed ahead of it.
	ringSize = 2 * windowSize
)

// chains link each position of a text to the last one before it with the same hash.
type chains struct {
	rules
	text    []byte
	indexed int // the positions before this are in the chains, or left out for good
	// origin is added to positions in heads. It grows by over a window for each text,
	// which retires the old ones without clearing the table.
	origin uint32
	*chainTables
}

type chainTables struct {
	heads [1 << maxHashBits]struct{ at, rank uint32 }
	gaps  [ringSize]uint16 // back to the position before, or 0 if the window has none
	ranks [ringSize]uint32 // how many positions the chain has before each position
}

func (c *chains) reset(text []byte, r rules) {
	if c.chainTables == nil {
		c.chainTables = new(chainTables)
	}
	origin := uint64(c.origin) + uint64(c.indexed) + windowSize + 1
	if origin+uint64(len(text)) > math.MaxUint32 {
		clear(c.heads[:])
		origin = windowSize + 1
	}
	c.rules, c.text, c.indexed, c.origin = r, text, 0, uint32(origin)
}

// indexTo adds the positions before end that have a whole key.
func (c *chains) indexTo(end int) {
	end = min(end, len(c.text)-c.keyBytes+1)
	if c.indexed >= end {
		return
	}
	t, text, origin := c.chainTables, c.text, c.origin
	if c.keyBytes == 4 {
		shift := (32 - c.hashBits) & 31
		for at := c.indexed; at < end; at++ {
			key := binary.LittleEndian.Uint32(text[at:])
			if c.family == goFamily {
				key = bits.ReverseBytes32(key)
			}
			t.add(key*0x1E35A7BD>>shift, at, origin) // the multiplier of Go's writer
		}
	} else {
		shift, mask := (c.hashBits+2)/3&31, uint32(1)<<c.hashBits-1 // zlib's: three shifts push a byte out
		hash := uint32(text[c.indexed])<<shift ^ uint32(text[c.indexed+1])
		for i, b := range text[c.indexed+2 : end+2] {
			hash = hash<<shift ^ uint32(b)
			t.add(hash&mask, c.indexed+i, origin)
		}
	}
	c.indexed = end
}

func (t *chainTables) add(hash uint32, at int, origin uint32) {
	head := &t.heads[hash%(1<<maxHashBits)]
	gap, rank := origin+uint32(at)-head.at, head.rank+1
	if gap > windowSize {
		gap, rank = 0, 0
	}
	head.at, head.rank = origin+uint32(at), rank
	t.gaps[uint16(at)], t.ranks[uint16(at)] = uint16(gap), rank
}

// complete reports whether every position is indexed, whatever the parse.
func (c *chains) complete() bool { return c.index == never }

// prepare indexes what a search at this position needs.
func (c *chains) prepare(at int) {
	if !c.complete() {
		c.indexTo(at + 1)
	} else if c.indexed < at+maxMatch {
		c.indexTo(at + 2*maxMatch)
	}
}

// omit leaves positions out of the chains, as fast levels do.
func (c *chains) omit(from, to int) {
	c.indexTo(from)
	c.indexed = to
}
