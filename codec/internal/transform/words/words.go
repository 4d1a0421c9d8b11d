// Package words is a word-replacing transform: a list of a text's words goes ahead
// of it, and each word becomes a code of one to three bytes. The idea is that of
// Skibiński, Grabowski and Deorowicz. docs/words.md defines the format.
//
// The invariant is that Decode gives back any text that Encode takes, whatever its
// bytes. How the encoder cuts the text and what it lists change only the size: it
// follows the decoder's rule for spaces, and corrects that wherever it is wrong.
package words

import "encoding/binary"

// MaxText is the longest text that can be coded.
const MaxText = 1 << 24

const (
	maxWord  = 32      // bytes in an entry of the list
	maxWords = 1 << 19 // entries in the list
	// In the list, a byte below quote ends an entry, and quote shields the next byte.
	quote = 31
)

// The three lowest byte values that are not literals are flags. The others lead codes.
const (
	capitalFlag = iota
	escapeFlag
	verbatimFlag
	flagCount
)

// A layout says how codes and spaces are written.
type layout byte

const (
	dense  layout = iota // spaces are implied, and a trailing byte holds 8 bits
	spaced               // spaces are written, and a trailing byte holds 7 bits
)

func (l layout) trailBits() int { return 8 - int(l) }

// A class decides whether a space is implied between two neighbours.
type class uint8

const (
	otherClass class = iota
	letterClass
	wordClass
)

// spaceFrom is the least sum of two classes that implies a space between them.
func (l layout) spaceFrom() class {
	if l == spaced {
		return 2*wordClass + 1
	}
	return letterClass + wordClass
}

// impliedSpaces returns 1 or 0, without a branch.
func impliedSpaces(before, after, spaceFrom class) int {
	return int((spaceFrom - 1 - before - after) >> 7)
}

func isLetter(b byte) bool { return b >= 0x80 || (b|0x20)-'a' < 26 || b-'0' < 10 }

func isContinuation(b byte) bool { return b&0xC0 == 0x80 }

// isSymbol reports whether two bytes start a character of UTF-8 that takes no
// spaces around it: punctuation or an ideograph, which here includes kana and hangul.
func isSymbol(first, second byte) bool {
	return first >= 0xE2 && first <= 0xEF && isContinuation(second)
}

func classOfByte(b byte) class {
	if isLetter(b) {
		return letterClass
	}
	return otherClass
}

func classOfEntry(entry []byte) class {
	if !isLetter(entry[0]) || len(entry) > 1 && isSymbol(entry[0], entry[1]) {
		return otherClass
	}
	return wordClass
}

// Latin, Greek and Cyrillic capitals mostly lie caseGap from their small letters,
// in Unicode and in code pages alike.
const caseGap = 32

// shiftCase adds shift to a word's first character if that has two bytes of UTF-8,
// and otherwise flips the case bit of the first byte.
func shiftCase(word []byte, shift int) {
	if len(word) < 2 || word[0]&0xE0 != 0xC0 || !isContinuation(word[1]) {
		word[0] ^= caseGap
		return
	}
	c := int(word[0]&31)<<6 + int(word[1]&63) + shift
	word[0], word[1] = 0xC0|byte(c>>6)&31, 0x80|byte(c)&63
}

func load(data []byte, at int) uint64 { return binary.LittleEndian.Uint64(data[at : at+8]) }
