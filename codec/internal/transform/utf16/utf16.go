// Package utf16 finds text in UTF-16, turns it into UTF-8, and rebuilds the very same bytes.
//
// Any units come back, since a lone surrogate becomes three bytes as if it were a
// character. docs/transforms.md specifies the recipe.
package utf16

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"

	"flexz/codec/internal/transform/internal/fields"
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

var errRecipe = errors.New("a UTF-16 recipe or text does not fit its piece")

// Rebuild fills dst with the piece that has this text and recipe.
func Rebuild(dst, text, recipe []byte) error {
	n, tail, exact := rebuild(dst, text, recipe)
	if !exact || n+len(tail) != len(dst) {
		return errRecipe
	}
	copy(dst[n:], tail)
	return nil
}

// RebuildFront is Rebuild with only the front of the text. It returns how many
// bytes of dst that settles.
func RebuildFront(dst, text, recipe []byte) int {
	n, _, _ := rebuild(dst, text, recipe)
	return n
}

// rebuild writes all but the tail, and reports whether it used up text and recipe.
func rebuild(dst, text, recipe []byte) (n int, tail []byte, exact bool) {
	r := fields.Reader{Rest: recipe}
	o, head, tail := order(r.Int(int(bigEndian))), r.String(1), r.String(1)
	if r.Failed || len(r.Rest) > 0 {
		return 0, nil, false
	}
	n = copy(dst, head)
	for len(text) > 0 {
		if len(text) >= 4 && len(dst)-n >= 8 && binary.LittleEndian.Uint32(text)&0x80808080 == 0 {
			v := uint64(binary.LittleEndian.Uint32(text))
			v = (v | v<<16) & 0x0000FFFF0000FFFF
			v = (v | v<<8) & 0x00FF00FF00FF00FF
			binary.LittleEndian.PutUint64(dst[n:], v<<(8*o))
			text, n = text[4:], n+8
			continue
		}
		c, size := decodeRune(text)
		switch {
		case size == 0 || len(dst)-n < 2 || size == 4 && len(dst)-n < 4:
			return n, nil, false
		case size == 4:
			high, low := utf16.EncodeRune(c)
			o.put(dst[n:], high)
			n, c = n+2, low
		}
		o.put(dst[n:], c)
		text, n = text[size:], n+2
	}
	return n, tail, true
}

// decodeRune is utf8.DecodeRune, except that it allows surrogates and gives size 0 for an error.
func decodeRune(text []byte) (c rune, size int) {
	c, size = utf8.DecodeRune(text)
	if c != utf8.RuneError || size > 1 {
		return c, size
	}
	if len(text) >= 3 && text[0] == 0xED && text[1]&0xC0 == 0x80 && text[2]&0xC0 == 0x80 {
		return 0xD000 | rune(text[1]&0x3F)<<6 | rune(text[2]&0x3F), 3
	}
	return 0, 0
}

// appendUnit appends a unit in UTF-8, even if it is a surrogate.
func appendUnit(dst []byte, u uint16) []byte {
	switch {
	case u < 0x80:
		return append(dst, byte(u))
	case u < 0x800:
		return append(dst, 0xC0|byte(u>>6), 0x80|byte(u)&0x3F)
	}
	return append(dst, 0xE0|byte(u>>12), 0x80|byte(u>>6)&0x3F, 0x80|byte(u)&0x3F)
}
