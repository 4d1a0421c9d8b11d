// Package escapes finds base64 in which a writer of JSON, XML or URLs has escaped some
// characters, takes the escapes out, and rebuilds the very same bytes.
//
// Within a piece each byte has one spelling. The side information, which docs/transforms.md
// specifies, lists those, so only the encoder knows what an escape looks like.
package escapes

import "flexz/internal/fields"

const maxEscape = 16 // bytes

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
	head, tail := r.Section(maxEscape), r.Section(maxEscape)
	var escapes [256][]byte
	for len(r.Rest) > 0 {
		c := r.Byte()
		escapes[c] = r.Section(maxEscape)
	}
	if r.Failed || len(head) > len(dst) {
		return 0, nil, false
	}
	n = copy(dst, head)
	for _, c := range text {
		switch escape := escapes[c]; {
		case max(len(escape), 1) > len(dst)-n:
			return n, nil, false
		case len(escape) > 0:
			n += copy(dst[n:], escape)
		default:
			dst[n] = c
			n++
		}
	}
	return n, tail, true
}
