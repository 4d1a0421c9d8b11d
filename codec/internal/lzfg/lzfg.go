// Package lzfg is the fast engine for the lzfg dictionary, and its two entropy coders.
//
// A phrase is a single byte, or any prefix of the text that follows an earlier
// cut (Fiala and Greene). The codes are reduced-offset Lempel-Ziv (ROLZ) of order 1:
// the cuts are kept in 256 lists, by the byte before them, and a code names one by
// its rank in the present list, counted from the newest. A code may also repeat one
// of the last three distances, as in LZMA.
//
// The encoder only counts each list's cuts, and those counts always equal the
// decoder's. Each assembly routine has a Go twin that gives the same bytes.
//
// docs/lzfg.md specifies the payloads. The coders' constants are part of the
// archive format; how the parser searches is not.
package lzfg

import (
	"errors"
	"math/bits"
)

const (
	positionBits = 24
	// MaxText is the longest text whose positions fit the tables.
	MaxText = 1 << positionBits

	shortest = 2 // of the phrases that are copied
	repeats  = 3
	// A cut's hint is the length of the phrase that was coded there, up to
	// maxHint. A copy from that cut often has the same length.
	maxHint = 63
)

var (
	errOverrun = errors.New("a phrase runs past the end of the text")
	errSource  = errors.New("a code names a cut that does not exist")
	errLength  = errors.New("a copied phrase is under two bytes long")
)

// A sequence is some single bytes and then a copied phrase, whose length is 0
// if there is none.
type sequence struct {
	literals, length uint32
	// source is the number of a recent distance, or repeats plus a rank.
	source   uint32
	hint     uint32
	distance uint32
}

// A Coding is a way to turn a parse into bits.
type Coding uint8

const (
	// Huffman sends code tables ahead of the codes, and is the quickest.
	Huffman Coding = iota
	// Adaptive is rANS, and learns the codes' chances from their contexts as it goes.
	Adaptive
)

// A sink codes a parse, which it is given in order. The text's first byte is no
// part of that: it has no list to join, and leads the payload as it is.
type sink interface {
	start(dst, text []byte)
	write([]sequence)
	size() int // of what finish would return, or a little less
	finish() []byte
}

// recent holds the distances of the last phrases, the latest first.
type recent [repeats]uint32

var firstRecent = recent{1, 1, 1}

// after returns r with a phrase's distance moved to the front.
func (r recent) after(source, distance uint32) recent {
	if source == 0 {
		return r
	}
	third := r[1]
	if source == 1 {
		third = r[2]
	}
	return recent{distance, r[0], third}
}

// A length's first symbol is 0 for the source's hint, or else the length less
// one, or from longFrom on lengthEscape.
const (
	lengthEscape = 15
	longFrom     = lengthEscape + 1
)

func lengthSymbol(length, hint uint32) uint32 {
	if length == hint {
		return 0
	}
	return min(length-1, lengthEscape)
}

// slotOf splits a number like a float with so many bits of mantissa: into a
// slot, and the width of the low bits that the slot leaves out.
func slotOf(value uint32, mantissa uint) (slot uint32, width uint) {
	width = uint(bits.Len32(value>>(mantissa+1))) & 31
	return uint32(width)<<mantissa + value>>width, width
}

// slotBase undoes slotOf, less the low bits.
func slotBase(slot uint32, mantissa uint) (base uint32, width uint) {
	width = uint(max(slot>>mantissa, 1)-1) & 31
	return (slot - uint32(width)<<mantissa) << width, width
}

// capacityOf returns how many cuts a list keeps.
func capacityOf(listBits int) uint32 {
	if listBits == 0 {
		return MaxText
	}
	return 1 << listBits
}
