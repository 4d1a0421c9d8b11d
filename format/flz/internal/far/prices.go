package far

import (
	"encoding/binary"
	"math/bits"
)

// Prices are guesses at what the block's method will pay, in eighths of a bit.
const (
	// A fresh byte is cheap where the block's dictionary has seen the like of it. A base is
	// indexed densely enough to offer something better than that dictionary's own matches, except in a text so
	// monotonous that its matches are chance.
	novelPrice        = 18
	familiarPrice     = 1
	familiarWithBase  = 10
	newDeltaPrice     = 64
	recentDeltaPrice  = 16
	copyPrice         = 640 // more than its own five bytes, since it hides its text from the dictionary
	sameDistancePrice = 140
)

// recentDeltas are the last eight differences between a copy's bytes and its source's. One that
// recurs is cheap, and shows that the copy is aligned with the right source.
type recentDeltas uint64

// price returns that of a byte in a copy.
func (r *recentDeltas) price(now, was byte) int {
	if now == was {
		return 0
	}
	const ones = 0x0101010101010101
	delta := recentDeltas(now - was)
	others := *r ^ delta*ones
	*r = *r<<8 | delta
	if (others-ones)&^others&(ones<<7) != 0 { // so one of its bytes is 0
		return recentDeltaPrice
	}
	return newDeltaPrice
}

// A novelty tells the price of fresh bytes, from how many of the last few anchors follow
// eight bytes that the block has had before.
type novelty struct {
	seen     [1 << seenBits]uint16
	hash     uint64 // of the bytes observed last
	withBase bool
	streak   int // of anchors that were familiar
	familiar int // the price at present
	average  int // of the prices, times 16
}

const seenBits = 16

func (n *novelty) reset(withBase bool) {
	clear(n.seen[:])
	n.hash, n.withBase, n.streak, n.familiar, n.average = 0, withBase, 0, familiarPrice, novelPrice<<4
}

// observe takes the text up to an anchor.
func (n *novelty) observe(text []byte) {
	if len(text) < 8 {
		return
	}
	n.hash = binary.LittleEndian.Uint64(text[len(text)-8:]) * multiplier
	price := n.familiar
	if n.streak++; n.seen[n.hash>>(64-seenBits)] != uint16(n.hash>>32) {
		price, n.streak = novelPrice, 0
	}
	n.average += (price<<4 - n.average) >> 2
	const monotonous = 32
	if n.familiar = familiarPrice; n.withBase && n.streak < monotonous {
		n.familiar = familiarWithBase
	}
}

// remember says that the bytes observed last are fresh, so that the dictionary sees them.
func (n *novelty) remember() { n.seen[n.hash>>(64-seenBits)] = uint16(n.hash >> 32) }

// price returns that of each byte of text[from:to]. Bytes that are the same as
// eight before are cheap, as in runs and tables, whose rows a copy would also put out of line.
func (n *novelty) price(text []byte, from, to int) int {
	changed, all := 0, 0
	for at := max(min(from, to-8), 8); at+8 <= to; at += 8 {
		const lows = 0x7F7F7F7F7F7F7F7F
		x := binary.LittleEndian.Uint64(text[at:]) ^ binary.LittleEndian.Uint64(text[at-8:])
		changed, all = changed+bits.OnesCount64((x&lows+lows|x)&^lows), all+8
	}
	return max(n.average*(changed+1)/(all+1)>>4, n.familiar)
}
