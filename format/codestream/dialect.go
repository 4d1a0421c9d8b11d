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

	"flexz/internal/lzwcode"
)

// A Dialect is the rules of one kind of stream.
type Dialect struct{ rules lzwcode.Dialect }

func newDialect(family lzwcode.Family, literalBits, tableBits, early int) Dialect {
	return Dialect{lzwcode.Dialect{Family: family, LiteralBits: literalBits, TableBits: tableBits, Early: early}}
}

// Z is the stream of a .Z file in block mode. maxBits is 9 to 16, and at least
// 10 for writing.
func Z(maxBits int) Dialect { return newDialect(lzwcode.Z, 8, maxBits, 0) }

// OldZ is the stream of a .Z file that has no clear code. It is read only.
func OldZ(maxBits int) Dialect { return newDialect(lzwcode.OldZ, 8, maxBits, 0) }

// GIF is the stream of a GIF frame whose code size is 2 to 8.
func GIF(codeSize int) Dialect { return newDialect(lzwcode.GIF, codeSize, 12, 0) }

// TIFF is the stream of a TIFF strip or tile. A Reader also knows the old,
// bit-reversed form by its first bytes.
func TIFF() Dialect { return newDialect(lzwcode.TIFF, 8, 12, 1) }

// PDF is the stream of an LZWDecode filter, whose EarlyChange is 1 by default.
func PDF(earlyChange int) Dialect { return newDialect(lzwcode.PDF, 8, 12, earlyChange) }

func validate(d lzwcode.Dialect) error {
	switch {
	case d.Family == 0:
		return errors.New("no dialect is given")
	case d.TableBits < 9 || d.TableBits > 16:
		return fmt.Errorf("a .Z stream has 9 to 16 bits, not %d", d.TableBits)
	case d.LiteralBits < 2 || d.LiteralBits > 8:
		return fmt.Errorf("a GIF code size is 2 to 8, not %d", d.LiteralBits)
	case d.Early != 0 && d.Early != 1:
		return fmt.Errorf("EarlyChange is 0 or 1, not %d", d.Early)
	}
	return nil
}
