package lab

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/internal/sample"
)

func TestHuffmanComesCloseToTheEntropy(t *testing.T) {
	w := codes.PhasedWriter{Writer: bitio.NewWriter(nil)}
	h := huffman{bits: &w}
	for _, b := range sample.Random(1, 80_000, 8) {
		h.Pass(codes.Value, []int{5, 5, 5, 5, 900, 900, 77, 3}[b-'a'], 1000) // 1.75 bits each
	}
	assert.InEpsilon(t, 80_000*1.75/8, len(w.Bytes()), 0.08)
}
