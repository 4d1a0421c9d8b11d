package codestream

import (
	"bytes"
	"compress/lzw"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/lzwcode"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

var dialects = map[string]Dialect{
	"z10": Z(10), "z12": Z(12), "z16": Z(16), "gif2": GIF(2), "gif5": GIF(5), "gif8": GIF(8), "tiff": TIFF(), "pdf0": PDF(0), "pdf1": PDF(1),
}

func fitted(text []byte, d Dialect) []byte {
	text = slices.Clone(text)
	for i := range text {
		text[i] &= byte(d.rules.Clear() - 1)
	}
	return text
}

func encode(t testing.TB, text []byte, d Dialect, options Options) []byte {
	stream, err := Encode(nil, text, d, options)
	require.NoError(t, err)
	return stream
}

func decode(stream []byte, d Dialect) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(stream), d)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func requireHolds(t *testing.T, text, stream []byte, d Dialect) {
	t.Helper()
	got, err := decode(stream, d)
	require.NoError(t, err)
	require.True(t, bytes.Equal(text, got), "decodes to other bytes")
}

func TestSearchRoundTripsAndNeverLosesToGreedy(t *testing.T) {
	for name, d := range dialects {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			saved := 0
			for effort, size := range map[Effort]int{Default: testenv.Scale(8000, 30_000), Best: testenv.Scale(200, 600)} {
				texts := testenv.Texts(size)
				texts["empty"], texts["one"] = nil, []byte{1}
				for _, text := range texts {
					text = fitted(text, d)
					greedy, searched := encode(t, text, d, Options{Effort: Fastest}), encode(t, text, d, Options{Effort: effort})
					requireHolds(t, text, greedy, d)
					requireHolds(t, text, searched, d)
					require.LessOrEqual(t, len(searched), len(greedy))
					saved += len(greedy) - len(searched)
				}
			}
			assert.Positive(t, saved)
		})
	}
}

// Every length meets the width changes and the full table at every offset.
func TestEveryLengthAgreesWithTheStandardLibrary(t *testing.T) {
	noise := sample.Random(1, 4400, 256)
	for d, order := range map[Dialect]lzw.Order{GIF(8): lzw.LSB, PDF(0): lzw.MSB} {
		for _, from := range []int{0, 245, 760, 1800, 3930} {
			for size := from; size < from+60; size++ {
				got, err := io.ReadAll(lzw.NewReader(bytes.NewReader(encode(t, noise[:size], d, Options{Effort: Fastest})), order, 8))
				require.NoError(t, err)
				require.Equal(t, noise[:size], got)

				var theirs bytes.Buffer
				w := lzw.NewWriter(&theirs, order, 8)
				_, err = w.Write(noise[:size])
				require.NoError(t, errors.Join(err, w.Close()))
				requireHolds(t, noise[:size], theirs.Bytes(), d)
			}
		}
	}
}

// A small buffer brings on all that an input of many buffers does: searches up
// to a clear, and following the ordinary encoder with a full or a growing table.
func TestStreamsLongerThanTheBuffer(t *testing.T) {
	texts := testenv.Texts(testenv.Scale(40_000, 150_000))
	texts["steady, then not"] = slices.Concat(sample.Random(1, 70_000, 3), sample.Words(1, 50_000), make([]byte, 60_000), sample.Words(2, 9000))
	for name, text := range texts {
		for _, d := range []Dialect{Z(10), GIF(8), TIFF()} {
			greedy := encode(t, text, d, Options{Effort: Fastest})
			var outputs [2]bytes.Buffer
			for i, chunkSize := range []int{len(text), 777} {
				w, err := NewWriter(&outputs[i], d, Options{Threads: 1 + 2*i})
				require.NoError(t, err)
				w.capacity = 12_000
				for chunk := range slices.Chunk(text, chunkSize) {
					_, err := w.Write(chunk)
					require.NoError(t, err)
					require.LessOrEqual(t, len(w.text), 2*w.capacity)
				}
				require.NoError(t, w.Close())
			}
			requireHolds(t, text, outputs[0].Bytes(), d)
			require.True(t, bytes.Equal(outputs[0].Bytes(), outputs[1].Bytes()), "%s depends on threads or write sizes", name)
			require.LessOrEqual(t, outputs[0].Len(), len(greedy), name)
			if name == "random 4" && d.rules.IsZ() {
				assert.Less(t, outputs[0].Len(), len(greedy), "a followed table should still be cut flexibly")
			}
		}
	}
}

// stretchLengths counts the data codes between the clears of a GIF or TIFF stream.
func stretchLengths(stream []byte, d Dialect) (lengths []int) {
	for bit, count := 0, 0; ; count++ {
		code := 0
		for i, width := 0, d.rules.Width(count); i < width; i, bit = i+1, bit+1 {
			if d.rules.HighBitFirst() {
				code = code<<1 | int(stream[bit/8]>>(7-bit%8)&1)
			} else {
				code |= int(stream[bit/8]>>(bit%8)&1) << i
			}
		}
		if code == d.rules.Clear() || code == d.rules.Clear()+1 {
			if lengths, count = append(lengths, count), -1; code != d.rules.Clear() {
				return lengths
			}
		}
	}
}

func TestClearsKeepToWhatDecodersAccept(t *testing.T) {
	text := sample.Random(1, 120_000, 4)
	for _, c := range []struct {
		dialect     Dialect
		compatible  bool
		least, most int
	}{{TIFF(), false, 1, 3836}, {PDF(0), false, 1, 3836}, {GIF(7), true, 1, 4093 - 130}, {GIF(7), false, 4096, len(text)}} {
		lengths := stretchLengths(encode(t, text, c.dialect, Options{Compatible: c.compatible}), c.dialect)
		assert.Zero(t, lengths[0], "a leading clear")
		assert.Positive(t, slices.Min(lengths[1:]), "no two clears in a row")
		assert.GreaterOrEqual(t, slices.Max(lengths), c.least)
		assert.LessOrEqual(t, slices.Max(lengths), c.most)
	}
}

// pack writes codes as they are, with no end code of its own.
func pack(d Dialect, codes ...int) []byte {
	p := lzwcode.Packer{Dialect: d.rules}
	for _, code := range codes {
		if code == d.rules.Clear() {
			p.Clear()
		} else {
			p.Put(uint16(code))
		}
	}
	p.Flush()
	return p.Out
}

func TestWhatRealFilesContain(t *testing.T) {
	const clear, end = 256, 257
	t.Run("no leading clear", func(t *testing.T) {
		for _, d := range []Dialect{GIF(8), PDF(1)} {
			requireHolds(t, []byte("abab"), pack(d, 'a', 'b', 258, end), d)
		}
	})
	t.Run("clear then end", func(t *testing.T) { requireHolds(t, nil, pack(TIFF(), clear, end), TIFF()) })
	t.Run("full table kept, and code 4095 in use", func(t *testing.T) {
		codes := slices.Concat([]int{clear}, slices.Repeat([]int{'a'}, 4095-258), []int{'y', 'z', 'q', 'r', 4095, 4095, end})
		for _, d := range []Dialect{GIF(8), PDF(0), PDF(1), TIFF()} {
			requireHolds(t, append(bytes.Repeat([]byte("a"), 4095-258), "yzqryzyz"...), pack(d, codes...), d)
		}
	})
	t.Run("end code missing or a bit short", func(t *testing.T) {
		whole := pack(TIFF(), clear, 'a', 'b', 'c', 'd', 'e', 'f', 'g', end) // 81 bits
		for _, stream := range [][]byte{whole[:9], whole[:10]} {
			r, err := NewReader(bytes.NewReader(stream), TIFF())
			require.NoError(t, err)
			got := make([]byte, 7)
			_, err = io.ReadFull(r, got)
			require.NoError(t, err)
			assert.Equal(t, "abcdefg", string(got))
			_, err = r.Read(got)
			require.ErrorIs(t, err, io.ErrUnexpectedEOF)
		}
	})
	t.Run("old TIFF", func(t *testing.T) {
		text := sample.Words(1, 20_000)
		requireHolds(t, text, encode(t, text, GIF(8), Options{Effort: Fastest}), TIFF())
	})
}

func TestImpossibleCodesAreErrors(t *testing.T) {
	for _, codes := range [][]int{{258}, {256, 258}, {'a', 259}, {'a', 'b', 256, 'c', 259}} {
		_, err := decode(pack(GIF(8), codes...), GIF(8))
		require.ErrorIs(t, err, ErrCorrupt, "%v", codes)
		assert.ErrorContains(t, err, "offset")
	}
}

func TestReaderTakesAnyChunks(t *testing.T) {
	text := slices.Concat(sample.Words(1, 30_000), sample.Random(1, 30_000, 256), make([]byte, 200_000))
	for name, d := range dialects {
		r, err := NewReader(iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(encode(t, fitted(text, d), d, Options{Effort: testenv.Scale(Fastest, Default)})))), d)
		require.NoError(t, err)
		require.NoError(t, iotest.TestReader(r, fitted(text, d)), name)
	}
}

type failing struct{}

var errBroken = errors.New("broken")

func (failing) Write([]byte) (int, error) { return 0, errBroken }

func TestErrorsStickUntilReset(t *testing.T) {
	w, err := NewWriter(failing{}, GIF(3), Options{})
	require.NoError(t, err)
	require.ErrorIs(t, w.Close(), errBroken)
	require.ErrorIs(t, w.Close(), errBroken)

	var out bytes.Buffer
	w.Reset(&out)
	_, err = w.Write([]byte{1, 8})
	require.ErrorContains(t, err, "pixel 8 does not fit")
	w.Reset(&out)
	_, err = w.Write([]byte{1, 7})
	require.NoError(t, errors.Join(err, w.Close(), w.Close()))
	requireHolds(t, []byte{1, 7}, out.Bytes(), GIF(3))

	r, err := NewReader(iotest.ErrReader(errBroken), Z(16))
	require.NoError(t, err)
	_, err = io.ReadAll(r)
	require.ErrorIs(t, err, errBroken)

	for _, d := range []Dialect{{}, Z(9), Z(17), OldZ(12), GIF(1), GIF(9), PDF(2)} {
		_, err := NewWriter(nil, d, Options{})
		assert.Error(t, err, "%+v", d)
	}
}

func TestRandomTextsRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range testenv.Scale[uint64](30, 150) {
		d := []Dialect{Z(10), GIF(2), TIFF()}[seed%3]
		var text []byte
		for range rng.IntN(6) {
			text = append(text, sample.Periodic(sample.Random(seed, 1+rng.IntN(1500), 1+rng.IntN(20)), rng.IntN(3000))...)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { requireHolds(t, fitted(text, d), encode(t, fitted(text, d), d, Options{}), d) })
	}
}

func FuzzReader(f *testing.F) {
	all := []Dialect{Z(9), Z(10), Z(16), OldZ(9), OldZ(16), GIF(2), GIF(8), TIFF(), PDF(0)}
	for i, d := range all {
		f.Add(uint8(i), sample.Random(uint64(i), 100, 256))
		if stream, err := Encode(nil, fitted(sample.Words(1, 1500), d), d, Options{}); err == nil {
			f.Add(uint8(i), stream)
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, stream []byte) {
		d := all[int(which)%len(all)]
		whole, wholeErr := decode(stream, d)
		r, err := NewReader(iotest.OneByteReader(bytes.NewReader(stream)), d)
		require.NoError(t, err)
		dribbled, err := io.ReadAll(r)
		require.Equal(t, wholeErr, err)
		require.True(t, bytes.Equal(whole, dribbled))
	})
}
