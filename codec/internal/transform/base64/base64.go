// Package base64 finds base64, decodes it, and rebuilds the very same bytes.
//
// A piece is digits with line breaks among them. Its text gives all the digits but those of
// groups that the piece's edges cut. Its side information, which docs/transforms.md
// specifies, gives those digits and the breaks.
package base64

import (
	"encoding/base64"

	"flexz/internal/fields"
)

// An alphabet is one of the two of RFC 4648.
type alphabet uint8

const (
	standard alphabet = iota
	urlSafe
)

const (
	groupDigits = 4
	groupBytes  = 3
	maxBreak    = 64 // bytes between two lines, with the indent
)

var encodings = [...]*base64.Encoding{standard: base64.RawStdEncoding, urlSafe: base64.RawURLEncoding}

// Rebuild fills dst with the piece that has this text and side information, and reports whether they fit.
func Rebuild(dst, text, side []byte) bool {
	n, exact := rebuild(dst, text, side, true)
	return exact && n == len(dst)
}

// RebuildFront is Rebuild with only the front of the text. It returns how many
// bytes of dst that settles.
func RebuildFront(dst, text, side []byte) int {
	n, _ := rebuild(dst, text[:len(text)/groupBytes*groupBytes], side, false)
	return n
}

// rebuild returns how many bytes it wrote, and whether the side information was used up.
func rebuild(dst, text, side []byte, whole bool) (n int, exact bool) {
	r := fields.Reader{Rest: side}
	encoding := encodings[r.Int(int(urlSafe))]
	head, tail := r.Section(groupDigits-1), r.Section(groupDigits-1)
	if !whole {
		tail = nil
	}
	// The digits start at the end of dst, and each line moves down to its place.
	from := len(dst) - len(head) - encoding.EncodedLen(len(text)) - len(tail)
	if r.Failed || from < 0 {
		return 0, false
	}
	copy(dst[from:], head)
	encoding.Encode(dst[from+len(head):], text)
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
