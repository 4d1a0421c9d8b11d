package flz

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/format/codestream"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func benchmarkBothWays(b *testing.B, name string, text []byte, options Options) {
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

// BenchmarkLevels is also the source of the compiler's profile, so it has text,
// machine code, tables and numbers.
func BenchmarkLevels(b *testing.B) {
	text := testenv.Corpus(b, "silesia/dickens")[:2<<20]
	self, err := os.Executable()
	require.NoError(b, err)
	mixed := slices.Concat(text, testenv.Read(b, self)[:2<<20], testenv.Corpus(b, "silesia/xml")[:1<<20],
		testenv.Corpus(b, "silesia/mr")[:1<<20], testenv.Corpus(b, "canterbury/kennedy.xls"))
	for level := BestSpeed; level <= BestCompression; level++ {
		benchmarkBothWays(b, fmt.Sprint("level", level), mixed, Options{Level: level})
	}
	benchmarkBothWays(b, "long", slices.Concat(mixed, sample.Revised(1, mixed, 200)), Options{Level: 1, Long: DefaultLong})
	benchmarkBothWays(b, "words", text, Options{})
	benchmarkBothWays(b, "deflate", slices.Concat(gzipped(b, mixed), mail(text[:1<<20])), Options{Recompress: RecompressAlways})
	benchmarkBothWays(b, "jpeg", testenv.Photo(1, 1600, 1200), Options{Recompress: RecompressAlways})
	benchmarkBothWays(b, "fpap", text, Options{Dictionary: new(Options{}.LevelConfig(lzw.FPAP))})
	benchmarkBothWays(b, "paths", text, Options{Level: 9, Dictionary: new(Options{Level: 9}.LevelConfig(lzw.FPAP))})
	b.Run("z", func(b *testing.B) {
		for b.Loop() {
			_, err := codestream.Encode(nil, mixed, codestream.Z(16), codestream.Options{Threads: 1})
			require.NoError(b, err)
		}
	})
	benchmarkBothWays(b, "lzw", mixed, Options{Dictionary: &lzw.Config{Bits: 16, Full: lzw.Adaptive}})
}

// BenchmarkSmall makes a new Writer or Reader for each kilobyte, as a zip file does.
func BenchmarkSmall(b *testing.B) {
	text := sample.Words(1, 1<<10)
	run := func(name string, work func()) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				work()
			}
		})
	}
	run("gzip/write", func() { writeAndClose(b, gzip.NewWriter(io.Discard), text) })
	for _, level := range []int{BestSpeed, DefaultLevel, 6, 7, BestCompression} {
		options := Options{Level: level}
		archive := compress(b, text, options)
		run(fmt.Sprint("level", level, "/write"), func() { writeAndClose(b, newWriter(b, io.Discard, options), text) })
		run(fmt.Sprint("level", level, "/read"), func() {
			_, err := readAll(archive, options)
			require.NoError(b, err)
		})
	}
}
