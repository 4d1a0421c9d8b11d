// Package utf16 finds text in UTF-16, turns it into UTF-8, and rebuilds the very same bytes.
//
// Any units come back, since a lone surrogate becomes three bytes as if it were a
// character. docs/transforms.md specifies the side information.
package utf16

import (
	"encoding/binary"
	"math/bits"

	"flexz/internal/fields"
)

// An order is the order of a unit's bytes.
type order uint8

const (
	littleEndian order = iota
	bigEndian
)

func (o order) unit(src []byte) uint16 {
	return bits.RotateLeft16(binary.LittleEndian.Uint16(src), 8*int(o))
}

func (o order) put(dst []byte, unit rune) {
	binary.LittleEndian.PutUint16(dst, bits.RotateLeft16(uint16(unit), 8*int(o)))
}

// Rebuild fills dst with the piece that has this text and side information, and reports whether they fit.
func Rebuild(dst, text, side []byte) bool {
	n, tail, exact := rebuild(dst, text, side)
	copy(dst[n:], tail)
	return exact && n+len(tail) == len(dst)
}

// RebuildFront is Rebuild with only the front of the text. It returns how many
// bytes of dst that settles.
func RebuildFront(dst, text, side []byte) int {
	n, _, _ := rebuild(dst, text, side)
	return n
}

// rebuild writes all but the tail, and reports whether it used up text and side information.
func rebuild(dst, text, side []byte) (n int, tail []byte, exact bool) {
	r := fields.Reader{Rest: side}
	o, head, tail := order(r.Int(int(bigEndian))), r.Section(1), r.Section(1)
	if r.Failed || len(r.Rest) > 0 {
		return 0, nil, false
	}
	n = copy(dst, head)
	written, read := fromUTF8(dst[n:], text, o)
	return n + written, tail, read == len(text)
}
