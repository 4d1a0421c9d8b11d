package utf16

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// startsWithPair reports whether the first two units of src are a surrogate pair.
func startsWithPair(src []byte, o order) bool {
	return len(src) >= 4 && o.unit(src)&0xFC00 == 0xD800 && o.unit(src[2:])&0xFC00 == 0xDC00
}

// appendUTF8 appends src's units. dst must have room for three bytes each, and one more.
func appendUTF8(dst, src []byte, o order) []byte {
	n, dst := len(dst), dst[:cap(dst)]
	for len(src) >= 2 {
		if len(src) >= 8 {
			v := binary.LittleEndian.Uint64(src)
			if o == bigEndian {
				v = v>>8 | v<<56
			}
			if v&0xFF80FF80FF80FF80 == 0 { // four units of ASCII
				v = (v | v>>8) & 0x0000FFFF0000FFFF
				binary.LittleEndian.PutUint32(dst[n:], uint32(v|v>>16))
				src, n = src[8:], n+4
				continue
			}
		}
		switch u := uint32(o.unit(src)); {
		case u < 0x800:
			// No branch: spaces come among two-byte letters at random.
			code, size := 0x80C0|u>>6|u&0x3F<<8, 2
			if u < 0x80 {
				code, size = u, 1
			}
			binary.LittleEndian.PutUint16(dst[n:], uint16(code))
			n += size
		case u&0xFC00 == 0xD800 && startsWithPair(src, o):
			src = src[2:]
			n += utf8.EncodeRune(dst[n:], utf16.DecodeRune(rune(u), rune(o.unit(src))))
		default:
			binary.LittleEndian.PutUint32(dst[n:], 0x8080E0|u>>12|u>>6&0x3F<<8|u&0x3F<<16)
			n += 3
		}
		src = src[2:]
	}
	return dst[:n]
}

// fromUTF8 writes the units of text to dst, until either ends or text is malformed.
func fromUTF8(dst, text []byte, o order) (written, read int) {
	for read < len(text) && written+2 <= len(dst) {
		v, left := nextFour(text[read:]), len(text)-read
		switch {
		case v&0x80808080 == 0 && left >= 4 && written+8 <= len(dst): // four of ASCII
			wide := (uint64(v) | uint64(v)<<16) & 0x0000FFFF0000FFFF
			wide = (wide | wide<<8) & 0x00FF00FF00FF00FF
			binary.LittleEndian.PutUint64(dst[written:], wide<<(8*o))
			written, read = written+8, read+4
		case v&0xC0E0C0E0 == 0x80C080C0 && v&0x1E != 0 && v&0x1E0000 != 0 && written+4 <= len(dst): // two of two bytes
			two := v&0x001F001F<<6 | v>>8&0x003F003F
			o.put(dst[written:], rune(two&0xFFFF))
			o.put(dst[written+2:], rune(two>>16))
			written, read = written+4, read+4
		case v&0x80 == 0:
			o.put(dst[written:], rune(v&0x7F))
			written, read = written+2, read+1
		case v&0xC0E0 == 0x80C0 && v&0x1E != 0: // two bytes, and not overlong
			o.put(dst[written:], rune(v&0x1F<<6|v>>8&0x3F))
			written, read = written+2, read+2
		case v&0xC0C0F0 == 0x8080E0 && v&0x200F != 0: // three bytes, and not overlong
			o.put(dst[written:], rune(v&0x0F<<12|v>>8&0x3F<<6|v>>16&0x3F))
			written, read = written+2, read+3
		default:
			c, size := utf8.DecodeRune(text[read:])
			if size != 4 || written+4 > len(dst) {
				return written, read
			}
			high, low := utf16.EncodeRune(c)
			o.put(dst[written:], high)
			o.put(dst[written+2:], low)
			written, read = written+4, read+4
		}
	}
	return written, read
}

// nextFour returns four bytes little-endian, with zeros past the end of text.
func nextFour(text []byte) uint32 {
	if len(text) >= 4 {
		return binary.LittleEndian.Uint32(text)
	}
	var four [4]byte
	copy(four[:], text)
	return binary.LittleEndian.Uint32(four[:])
}
