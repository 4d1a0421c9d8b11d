// Package codestream reads and writes the standard LZW code streams inside .Z,
// GIF, TIFF and PDF files, without those files' headers.
//
// Any decoder of these accepts a clear code anywhere, and a phrase shorter than
// the longest. The [Writer] searches both freedoms for a smaller stream. While a
// table grows it follows the cuts, so the search is a heuristic; once it is full
// and kept, flexible parsing writes the fewest codes.
package codestream

import (
	"errors"
	"fmt"
	"math/bits"
)

type family uint8

const (
	familyZ family = iota + 1
	familyOldZ
	familyGIF
	familyTIFF
	familyPDF
)

// A Dialect is the rules of one kind of stream.
type Dialect struct {
	family      family
	literalBits int
	tableBits   int
	early       int // 1 if codes widen one code sooner
}

// Z is the stream of a .Z file in block mode. maxBits is 9 to 16, and at least
// 10 for writing.
func Z(maxBits int) Dialect { return Dialect{familyZ, 8, maxBits, 0} }

// OldZ is the stream of a .Z file that has no clear code. It is read only.
func OldZ(maxBits int) Dialect { return Dialect{familyOldZ, 8, maxBits, 0} }

// GIF is the stream of a GIF frame whose code size is 2 to 8.
func GIF(codeSize int) Dialect { return Dialect{familyGIF, codeSize, 12, 0} }

// TIFF is the stream of a TIFF strip or tile. A Reader also knows the old,
// bit-reversed form by its first bytes.
func TIFF() Dialect { return Dialect{familyTIFF, 8, 12, 1} }

// PDF is the stream of an LZWDecode filter, whose EarlyChange is 1 by default.
func PDF(earlyChange int) Dialect { return Dialect{familyPDF, 8, 12, earlyChange} }

func (d Dialect) validate() error {
	switch {
	case d.family == 0:
		return errors.New("no dialect is given")
	case d.tableBits < 9 || d.tableBits > 16:
		return fmt.Errorf("a .Z stream has 9 to 16 bits, not %d", d.tableBits)
	case d.literalBits < 2 || d.literalBits > 8:
		return fmt.Errorf("a GIF code size is 2 to 8, not %d", d.literalBits)
	case d.early != 0 && d.early != 1:
		return fmt.Errorf("EarlyChange is 0 or 1, not %d", d.early)
	}
	return nil
}

// isZ streams have no end code, and pad to groups of eight codes.
func (d Dialect) isZ() bool { return d.family <= familyOldZ }

func (d Dialect) highBitFirst() bool { return d.family >= familyTIFF }

// clear is also the number of literals, and the end code follows it.
func (d Dialect) clear() int { return 1 << d.literalBits }

func (d Dialect) firstFree() int {
	switch d.family {
	case familyOldZ:
		return d.clear()
	case familyZ:
		return d.clear() + 1
	default:
		return d.clear() + 2
	}
}

// room is how many entries the table takes after a clear.
func (d Dialect) room() int { return 1<<d.tableBits - d.firstFree() }

// maxWidth is 10 for a 9-bit .Z: that is the form which common decoders share.
func (d Dialect) maxWidth() int { return max(d.tableBits, 10) }

// width returns the bits of code k, counting from 0 after a clear.
func (d Dialect) width(k int) int {
	return min(max(bits.Len(uint(d.firstFree()+k-1+d.early)), d.literalBits+1), d.maxWidth())
}

// codesUpTo returns how many codes after a clear are at most width bits wide,
// for any width below maxWidth.
func (d Dialect) codesUpTo(width int) int { return 1<<width - d.firstFree() + 1 - d.early }

// bitsFor returns the size of the first count codes after a clear.
func (d Dialect) bitsFor(count int) int {
	total := count * (d.literalBits + 1)
	for width := d.literalBits + 1; width < d.maxWidth() && count > d.codesUpTo(width); width++ {
		total += count - d.codesUpTo(width)
	}
	return total
}

// stretchBits returns the size of count data codes and what closes them: a
// clear, or the end of the stream.
func (d Dialect) stretchBits(count int, last bool) int {
	switch {
	case !d.isZ():
		return d.bitsFor(count + 1)
	case last:
		return d.bitsFor(count)
	default:
		return d.bitsFor((count + 8) &^ 7)
	}
}
