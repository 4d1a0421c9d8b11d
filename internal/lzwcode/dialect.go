// Package lzwcode has the rules of the standard LZW code streams, and packs and unpacks their
// codes. Package codestream writes and reads such streams with it, and codec recompresses them.
package lzwcode

import "math/bits"

// A Family is the kind of file that a stream is from.
type Family uint8

// OldZ is a .Z file that has no clear code.
const (
	Z Family = iota + 1
	OldZ
	GIF
	TIFF
	PDF
)

// A Dialect is the rules of one kind of stream.
type Dialect struct {
	Family      Family
	LiteralBits int
	TableBits   int
	Early       int // 1 if codes widen one code sooner
}

// IsZ streams have no end code, and pad to groups of eight codes.
func (d Dialect) IsZ() bool { return d.Family <= OldZ }

// HighBitFirst is the order of the bits in a byte.
func (d Dialect) HighBitFirst() bool { return d.Family >= TIFF }

// Clear is also the number of literals, and the end code follows it.
func (d Dialect) Clear() int { return 1 << d.LiteralBits }

// FirstFree is the code of the first entry after a clear.
func (d Dialect) FirstFree() int {
	switch d.Family {
	case OldZ:
		return d.Clear()
	case Z:
		return d.Clear() + 1
	default:
		return d.Clear() + 2
	}
}

// Room is how many entries the table takes after a clear.
func (d Dialect) Room() int { return 1<<d.TableBits - d.FirstFree() }

// MaxWidth is 10 for a 9-bit .Z: that is the form which common decoders share.
func (d Dialect) MaxWidth() int { return max(d.TableBits, 10) }

// Width returns the bits of code k, counting from 0 after a clear.
func (d Dialect) Width(k int) int {
	return min(max(bits.Len(uint(d.FirstFree()+k-1+d.Early)), d.LiteralBits+1), d.MaxWidth())
}

// codesUpTo returns how many codes after a clear are at most width bits wide,
// for any width below MaxWidth.
func (d Dialect) codesUpTo(width int) int { return 1<<width - d.FirstFree() + 1 - d.Early }

// bitsFor returns the size of the first count codes after a clear.
func (d Dialect) bitsFor(count int) int {
	total := count * (d.LiteralBits + 1)
	for width := d.LiteralBits + 1; width < d.MaxWidth() && count > d.codesUpTo(width); width++ {
		total += count - d.codesUpTo(width)
	}
	return total
}

// StretchBits returns the size of count data codes and what closes them: a
// clear, or the end of the stream.
func (d Dialect) StretchBits(count int, last bool) int {
	switch {
	case !d.IsZ():
		return d.bitsFor(count + 1)
	case last:
		return d.bitsFor(count)
	default:
		return d.bitsFor((count + 8) &^ 7)
	}
}
