package z

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/codestream"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func compress(t testing.TB, text []byte, options Options) []byte {
	var file bytes.Buffer
	w, err := NewWriter(io.Discard, options)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	w.Reset(&file)
	_, err = w.Write(text)
	require.NoError(t, errors.Join(err, w.Close()))
	return file.Bytes()
}

func expand(file []byte) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func requireHolds(t *testing.T, text, file []byte) {
	t.Helper()
	got, err := expand(file)
	require.NoError(t, err)
	require.True(t, bytes.Equal(text, got), "decodes to other bytes")
}

var decoders = []string{"compress -dc", "gzip -dc", "busybox uncompress -c", "bsdcat"}

func requireOthersRead(t *testing.T, text, file []byte, commands []string) {
	t.Helper()
	for _, command := range commands {
		words := strings.Fields(command)
		require.True(t, bytes.Equal(text, testenv.Run(t, file, words[0], words[1:]...)), "%s reads other bytes", command)
	}
}

func shifting() []byte {
	return slices.Concat(sample.Random(1, 150, 256), make([]byte, 9000), sample.Words(1, 90_000), sample.Random(2, 90_000, 200), sample.Fibonacci(40_000))
}

func TestOtherDecodersReadOurs(t *testing.T) {
	long := shifting()
	for bits := 10; bits <= 16; bits += testenv.Scale(6, 1) {
		for _, effort := range []codestream.Effort{codestream.Fastest, codestream.Default, codestream.Best} {
			first := long
			if effort == codestream.Best { // the slow search
				first = long[:testenv.Scale(20_000, len(long))]
			}
			// The second text invites a clear after a few codes, which bsdcat cannot take.
			for _, text := range [][]byte{first, slices.Concat(sample.Random(1, 240, 256), sample.Fibonacci(3000)), {'x'}} {
				requireOthersRead(t, text, compress(t, text, Options{Bits: bits, Effort: effort}), decoders)
			}
		}
	}
}

func TestWeReadAndNeverLoseToCompress(t *testing.T) {
	text := shifting()
	for bits := 10; bits <= 16; bits += testenv.Scale(3, 1) {
		theirs := testenv.Run(t, text, "compress", "-cf", fmt.Sprint("-b", bits))
		requireHolds(t, text, theirs)
		smaller, err := Optimize(theirs, Options{})
		require.NoError(t, err)
		assert.Less(t, len(smaller), len(theirs))
		assert.Equal(t, theirs[:3], smaller[:3], "the width is kept")
		requireHolds(t, text, smaller)
	}
}

// literals writes each byte of text as its own code, with the widths and the
// padding of a file that has the given header flags and never clears.
func literals(text []byte, flags byte) []byte {
	out, used := []byte{0x1F, 0x9D, flags}, uint(0)
	write := func(code uint32, width uint) {
		for i := range width {
			if used%8 == 0 {
				out = append(out, 0)
			}
			out[len(out)-1] |= byte(code>>i&1) << (used % 8)
			used++
		}
	}
	width, inGroup, next := uint(9), 0, 256+int(flags>>7)-1
	for _, b := range text {
		if next >= 1<<width && width < max(uint(flags&bitsMask), 10) {
			for ; inGroup%8 != 0; inGroup++ {
				write(0, width)
			}
			width++
		}
		write(uint32(b), width)
		inGroup, next = inGroup+1, next+1
	}
	return out
}

func TestOldAndNineBitFiles(t *testing.T) {
	text := sample.Random(1, 5000, 256)
	for _, flags := range []byte{12, 16, blockMode | 9} {
		requireHolds(t, text, literals(text, flags))
		optimized, err := Optimize(literals(text, flags), Options{})
		require.NoError(t, err)
		requireHolds(t, text, optimized)
	}
	requireHolds(t, []byte("aaab"), []byte{0x1F, 0x9D, 16, 0x61, 0x00, 0x8A, 0x01}) // 256 is a phrase, not a clear
	for _, flags := range []byte{12, 16, blockMode | 9} {
		requireOthersRead(t, text, literals(text, flags), decoders[:2])
	}
}

func TestBrokenOutputOfCompressB9IsAClearError(t *testing.T) {
	_, err := expand(testenv.Run(t, sample.Words(1, 20_000), "compress", "-cf", "-b9"))
	require.ErrorIs(t, err, codestream.ErrCorrupt)
	assert.ErrorContains(t, err, "compress -b9")
}

func TestBadFiles(t *testing.T) {
	requireHolds(t, nil, compress(t, nil, Options{}))
	assert.Len(t, compress(t, nil, Options{}), headerSize)
	for file, cause := range map[string]string{
		"\x1f\x8b\x08\x00": "it is gzip data", "": "cut short", "\x1f\x9d": "cut short", "\x1f\x9d\x91": "9 to 16 bits",
		"\x1f\x9d\x90a": "cut short inside a code", "\x1f\x9d\x90\xff\xff": "code 511 is not in the table",
	} {
		_, err := expand([]byte(file))
		require.ErrorContains(t, err, cause, "%q", file)
		_, err = Optimize([]byte(file), Options{})
		require.ErrorContains(t, err, cause, "%q", file)
	}
}

func TestPaddingAndReservedBitsAreReadAsGzipReadsThem(t *testing.T) {
	for size := 1; size < 3000; size += 97 {
		file := append(compress(t, sample.Words(1, size), Options{}), make([]byte, 1+size%600)...)
		requireHolds(t, testenv.Run(t, file, "gzip", "-dc"), file)
	}
	file := compress(t, []byte("text"), Options{})
	file[2] |= reservedBits
	requireHolds(t, []byte("text"), file)
	r, err := NewReader(bytes.NewReader(file))
	require.NoError(t, err)
	assert.EqualValues(t, reservedBits, r.UnknownFlags())
}

func TestOnlyABareEOFIsAnEnd(t *testing.T) {
	text := sample.Words(1, 999)
	file := compress(t, text, Options{})
	for _, cause := range []error{io.ErrUnexpectedEOF, fmt.Errorf("body: %w", io.EOF)} {
		for _, size := range []int{0, 2, 3, 100, len(file)} {
			r, err := NewReader(io.MultiReader(bytes.NewReader(file[:size]), iotest.ErrReader(cause)))
			if err == nil {
				_, err = io.ReadAll(r)
			}
			require.ErrorIs(t, err, cause, "%d bytes", size)
		}
	}
	// The last code is handed out before the source is asked again.
	for size := range 20 {
		r, err := NewReader(io.MultiReader(iotest.OneByteReader(bytes.NewReader(compress(t, text[:size], Options{}))), nil))
		require.NoError(t, err)
		_, err = io.ReadFull(r, make([]byte, size))
		require.NoError(t, err)
	}
}

func TestZeroValuesAndClosedOnes(t *testing.T) {
	var w Writer
	var r Reader
	_, err := w.Write([]byte("a"))
	require.Error(t, err)
	require.Error(t, w.Close())
	_, err = r.Read(make([]byte, 1))
	require.Error(t, err)
	var file bytes.Buffer
	w.Reset(&file)
	_, err = w.Write([]byte("a"))
	require.NoError(t, errors.Join(err, w.Close(), r.Reset(&file)))
	require.NoError(t, iotest.TestReader(&r, []byte("a")))
	assert.EqualValues(t, 1, w.Progress())

	outer, err := NewWriter(&w, Options{})
	require.NoError(t, err)
	require.ErrorContains(t, outer.Close(), "closed")

	var bare codestream.Writer
	bare.Reset(&file)
	require.Error(t, bare.Close())
	_, err = new(codestream.Reader).Read(make([]byte, 1))
	require.Error(t, err)
}

func TestOptimizeNeverGrowsAFile(t *testing.T) {
	best := compress(t, sample.Words(1, 30_000), Options{Effort: codestream.Best})
	again, err := Optimize(best, Options{Effort: codestream.Fastest})
	require.NoError(t, err)
	assert.Equal(t, best, again)
}

func TestCalgaryTargets(t *testing.T) {
	testenv.Slow(t)
	var theirs float64
	ours := map[codestream.Effort]float64{}
	for _, row := range testenv.Expected(t, "peer-sizes.tsv") {
		if !strings.HasPrefix(row["file"], "calgary/") {
			continue
		}
		size, err := strconv.Atoi(row["compress"])
		require.NoError(t, err)
		theirs += float64(size)
		text := testenv.Corpus(t, row["file"])
		for _, effort := range []codestream.Effort{codestream.Fastest, codestream.Default, codestream.Best} {
			file := compress(t, text, Options{Effort: effort})
			assert.LessOrEqual(t, len(file), size, row["file"])
			requireOthersRead(t, text, file, decoders)
			ours[effort] += float64(len(file))
		}
	}
	assert.LessOrEqual(t, ours[codestream.Default], 0.98*theirs)
	assert.LessOrEqual(t, ours[codestream.Best], 0.96*theirs)
}

func FuzzOptimize(f *testing.F) {
	f.Add(compress(f, sample.Words(1, 900), Options{Bits: 10, Effort: codestream.Fastest}))
	f.Add(literals(sample.Words(1, 400), 12))
	f.Fuzz(func(t *testing.T, file []byte) {
		text, readErr := expand(file[:min(len(file), 1000)])
		optimized, err := Optimize(file[:min(len(file), 1000)], Options{})
		require.Equal(t, readErr, err)
		if err == nil {
			require.LessOrEqual(t, len(optimized), len(file))
			requireHolds(t, text, optimized)
		}
	})
}
