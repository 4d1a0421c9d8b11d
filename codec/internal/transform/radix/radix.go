// Package radix finds base64, ASCII85 and hexadecimal, decodes them, and rebuilds the very same bytes.
//
// A piece is digits with line breaks among them. Its text gives all the digits but those of
// groups that the piece's edges cut. Its side information, which docs/transforms.md
// specifies, gives those digits and the breaks.
package radix

import "flexz/internal/fields"

const maxBreak = 64 // bytes between two lines, with the indent

// An Encoding is the alphabets, by their numbers, that one kind of piece may have.
type Encoding []*alphabet

// The encodings.
var (
	Base64  = Encoding{standard, urlSafe}
	ASCII85 = Encoding{ascii85}
	Hex     = Encoding{lowerHex, upperHex}
)

// Rebuild fills dst with the piece that has this text and side information, and reports whether they fit.
func (e Encoding) Rebuild(dst, text, side []byte) bool {
	n, exact := e.rebuild(dst, text, side, true)
	return exact && n == len(dst)
}

// RebuildFront is Rebuild with only the front of the text. It returns how many
// bytes of dst that settles.
func (e Encoding) RebuildFront(dst, text, side []byte) int {
	n, _ := e.rebuild(dst, text[:len(text)-len(text)%e[0].groupBytes], side, false)
	return n
}

// rebuild returns how many bytes it wrote, and whether the side information was used up.
func (e Encoding) rebuild(dst, text, side []byte, whole bool) (n int, exact bool) {
	r := fields.Reader{Rest: side}
	a := e[r.Int(len(e)-1)]
	head, tail := r.Section(a.groupDigits-1), r.Section(a.groupDigits-1)
	if !whole {
		tail = nil
	}
	// The digits start at the end of dst, and each line moves down to its place.
	from := len(dst) - len(head) - a.encodedSize(text) - len(tail)
	if r.Failed || from < 0 {
		return 0, false
	}
	copy(dst[from:], head)
	a.encode(dst[from+len(head):], text)
	copy(dst[len(dst)-len(tail):], tail)
	for len(r.Rest) > 0 {
		count, width, lineBreak := r.Int(len(dst)), r.Int(len(dst)), r.Section(maxBreak)
		if count == 0 || len(lineBreak) == 0 {
			return n, false
		}
		for range count {
			if width > len(dst)-from {
				return n + copy(dst[n:], dst[from:]), false
			}
			if len(lineBreak) > from-n {
				return n, false
			}
			n += copy(dst[n:], dst[from:from+width])
			n += copy(dst[n:], lineBreak)
			from += width
		}
	}
	return n + copy(dst[n:], dst[from:]), true
}
