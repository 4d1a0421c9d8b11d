package radix

import (
	"encoding/base64"
	"encoding/binary"
	"math"
)

const (
	notDigit       = 0xFF
	maxGroupDigits = 5
	maxGroupBytes  = 4
	zeroGroup      = 'z' // is ASCII85's whole group for four zeros
)

// An alphabet spells each group of bytes as a group of digits.
type alphabet struct {
	number                  byte // in the side information
	digits                  string
	groupDigits, groupBytes int
	values                  [256]byte        // of each byte as a digit, or notDigit
	base64                  *base64.Encoding // if it is one
}

const lettersAndFigures = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

var (
	standard = newAlphabet(0, lettersAndFigures+"+/", 4, base64.RawStdEncoding)
	urlSafe  = newAlphabet(1, lettersAndFigures+"-_", 4, base64.RawURLEncoding)
	ascii85  = newAlphabet(0, "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuz", 5, nil)
	lowerHex = newAlphabet(0, "0123456789abcdef", 2, nil)
	upperHex = newAlphabet(1, "0123456789ABCDEF", 2, nil)
)

func newAlphabet(number byte, digits string, groupDigits int, encoding *base64.Encoding) *alphabet {
	a := &alphabet{number: number, digits: digits, groupDigits: groupDigits, groupBytes: groupDigits - 1, base64: encoding}
	for c := range a.values {
		a.values[c] = notDigit
	}
	for value, c := range []byte(digits) {
		a.values[c] = byte(value)
	}
	return a
}

func (a *alphabet) has(c byte) bool { return a.values[c] != notDigit }

// encodedSize returns how many digits encode writes.
func (a *alphabet) encodedSize(text []byte) int {
	size := len(text) + (len(text)+a.groupBytes-1)/a.groupBytes
	for ; a == ascii85 && len(text) >= 4; text = text[4:] {
		if binary.BigEndian.Uint32(text) == 0 {
			size -= 4
		}
	}
	return size
}

// encode writes the digits of text. A short last group has one more digit than it has bytes.
func (a *alphabet) encode(dst, text []byte) {
	switch {
	case a.base64 != nil:
		a.base64.Encode(dst, text)
	case a == ascii85:
		encode85(dst, text)
	default:
		for i, c := range text {
			dst[2*i], dst[2*i+1] = a.digits[c>>4], a.digits[c&15]
		}
	}
}

func encode85(dst, text []byte) {
	for len(text) > 0 {
		var group [5]byte
		n := copy(group[:4], text)
		v := binary.BigEndian.Uint32(group[:])
		if text = text[n:]; v == 0 && n == 4 {
			dst[0], dst = zeroGroup, dst[1:]
			continue
		}
		for i := 4; i >= 0; i-- {
			group[i], v = '!'+byte(v%85), v/85
		}
		dst = dst[copy(dst, group[:n+1]):]
	}
}

// decode takes whole groups, until one is not as encode would write it or dst is full.
func (a *alphabet) decode(dst, src []byte) (written, read int) {
	switch {
	case a.base64 != nil:
		groups := decode64(dst, src, &a.values)
		return 3 * groups, 4 * groups
	case a == ascii85:
		return decode85(dst, src)
	}
	for ; read+2 <= len(src) && written < len(dst); written, read = written+1, read+2 {
		high, low := a.values[src[read]], a.values[src[read+1]]
		if high|low == notDigit {
			break
		}
		dst[written] = high<<4 | low
	}
	return written, read
}

func decode64(dst, src []byte, values *[256]byte) (groups int) {
	for ; len(src) >= 4 && len(dst) >= 3; groups++ {
		a, b, c, d := values[src[0]], values[src[1]], values[src[2]], values[src[3]]
		if a|b|c|d == notDigit {
			break
		}
		dst[0], dst[1], dst[2] = a<<2|b>>4, b<<4|c>>2, c<<6|d
		src, dst = src[4:], dst[3:]
	}
	return groups
}

func decode85(dst, src []byte) (written, read int) {
	for ; read < len(src) && written+4 <= len(dst); written += 4 {
		v, size := uint64(0), 1
		if src[read] != zeroGroup {
			for size = 0; size < 5 && read+size < len(src) && src[read+size]-'!' < 85; size++ {
				v = 85*v + uint64(src[read+size]-'!')
			}
			if size < 5 || v == 0 || v > math.MaxUint32 {
				break
			}
		}
		binary.BigEndian.PutUint32(dst[written:], uint32(v))
		read += size
	}
	return written, read
}
