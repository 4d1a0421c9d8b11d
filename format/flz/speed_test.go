package flz

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
	"flexz/lzw"
)

func benchmarkBothWays(b *testing.B, name string, options Options) {
	text := testenv.Corpus(b, "silesia/dickens")
	options.Threads = 1
	var archive []byte
	compress := func() {
		var err error
		archive, err = Compress(archive[:0], text, options)
		require.NoError(b, err)
	}
	b.Run(name+"/compress", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			compress()
		}
	})
	b.Run(name+"/decompress", func(b *testing.B) {
		if archive == nil {
			compress()
		}
		b.SetBytes(int64(len(text)))
		decoded := make([]byte, 0, 2*len(text))
		for b.Loop() {
			_, err := Decompress(decoded, archive, options)
			require.NoError(b, err)
		}
	})
}

func BenchmarkDickens(b *testing.B) {
	for level := BestSpeed; level <= BestCompression; level++ {
		benchmarkBothWays(b, fmt.Sprint("level", level), Options{Level: level})
	}
	benchmarkBothWays(b, "lzw16", Options{Dictionary: &lzw.Config{Bits: 16, Full: lzw.Adaptive}})
	benchmarkBothWays(b, "lzw16reset", Options{Dictionary: &lzw.Config{Bits: 16}})
}
