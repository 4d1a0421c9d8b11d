package transform

import (
	"testing"

	"flexz/codec/internal/transform/piece"
)

// AddRow adds a transform that is found by a signature, until the test ends.
func AddRow(t *testing.T, signature string, blank piece.Stream, rebuild func(dst, text, side []byte) bool) {
	oldRows, oldHeaded, oldSignatures := rows, headed, signatures
	t.Cleanup(func() { rows, headed, signatures = oldRows, oldHeaded, oldSignatures })
	header := func(text []byte, at int) (start, searched int) {
		if start = at + len(signature); start > len(text) || string(text[at:start]) != signature {
			return -1, 0
		}
		return start, 0
	}
	register(&descriptor{
		kind: maxKinds - 1, name: signature, recompression: true, signatures: []string{signature[:2]}, header: header, blank: blank,
		leastSize: func(piece.Piece, bool) int { return 64 }, newRebuilder: stateless(rebuild),
	})
}
