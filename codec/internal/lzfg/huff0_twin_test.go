package lzfg

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/huff0"
	"github.com/stretchr/testify/require"

	"flexz/internal/cpu"
)

func TestPortableDecodesHuffmanStreamsWithoutHuff0AndAlike(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		stream, spread := make([]byte, 40+rng.IntN([]int{2 * splitFrom, 5000}[rng.IntN(2)])), float64(int(1)<<rng.IntN(6))
		for i := range stream {
			stream[i] = byte(rng.ExpFloat64() * spread)
		}
		compress := huff0.Compress1X
		if len(stream) >= splitFrom {
			compress = huff0.Compress4X
		}
		coded, _, err := compress(stream, nil)
		if err != nil {
			require.ErrorIs(t, err, huff0.ErrIncompressible)
			continue
		}
		onEachProcessor(t, func() {
			r, got := new(huffmanReader), make([]byte, len(stream))
			require.NoError(t, r.expand(got, coded))
			require.Equal(t, stream, got)
			require.Equal(t, cpu.Portable && huff0HasAssembly, r.twin.codes[0].width > 0, "whether the twin ran")
		})
		for range 10 {
			damaged := slices.Clone(coded[:len(coded)-rng.IntN(2)*rng.IntN(len(coded)-1)])
			damaged[rng.IntN(len(damaged))] ^= 1 << rng.IntN(8)
			var results [][]byte
			onEachProcessor(t, func() {
				got := make([]byte, len(stream))
				if new(huffmanReader).expand(got, damaged) != nil {
					got = nil
				}
				results = append(results, got)
			})
			require.Equal(t, results[0], results[1])
		}
	}
}
