package deflate

import (
	"bytes"
	"compress/flate"
	"io"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// An outcome sums up the pieces of a stream.
type outcome struct {
	text         []byte
	size, side   int
	last, broken bool
}

// A harness keeps its tables from one stream to the next, as callers do.
type harness struct {
	streams [2]Stream
	decoder Decoder
}

// opened returns a stream at its first byte, in spare's memory.
func opened(spare *Stream) piece.Stream { return blank.Clone(spare) }

var blank Stream

// roundTrip takes src in pieces that end at the cuts, and requires that each is rebuilt.
// At every other cut it goes on with a clone, in the other Stream's memory.
func (h *harness) roundTrip(t testing.TB, src []byte, most int, cuts ...int) outcome {
	t.Helper()
	o := outcome{text: []byte{}}
	s := opened(&h.streams[0])
	for i, end := range append(cuts[:len(cuts):len(cuts)], len(src)) {
		for o.size < end && !o.last {
			p := s.Next(nil, src[o.size:end], most)
			own := p.Text[p.History:]
			o.text = append(o.text, p.Straddling...)
			require.True(t, bytes.Equal(window(o.text), p.Text[:p.History]), "history")
			require.True(t, p.Last || p.Size == end-o.size || len(own) > most, "stopped early")
			require.True(t, len(own) <= most+overshoot, "stopped late")
			side := s.AppendSide(nil)
			rebuilt := make([]byte, p.Size)
			require.True(t, h.decoder.Rebuild(rebuilt, p.Text, side), "at %d", o.size)
			require.True(t, bytes.Equal(src[o.size:o.size+p.Size], rebuilt), "at %d", o.size)
			o = outcome{append(o.text, own...), o.size + p.Size, o.side + len(side), p.Last, p.Broken}
		}
		if i%2 == 0 {
			s = s.Clone(&h.streams[(i/2+1)%2])
		}
	}
	return o
}

// complete is roundTrip for a valid stream of text. It returns the size of the side information.
func (h *harness) complete(t testing.TB, src, text []byte, most int, cuts ...int) int {
	t.Helper()
	o := h.roundTrip(t, src, most, cuts...)
	require.True(t, o.last && !o.broken, "did not end properly")
	require.Equal(t, len(src), o.size)
	require.True(t, bytes.Equal(text, o.text), "text")
	return o.side
}

// goDeflate compresses the parts, with a flush between them.
func goDeflate(t testing.TB, level int, parts ...[]byte) []byte {
	var out bytes.Buffer
	w, err := flate.NewWriter(&out, level)
	require.NoError(t, err)
	for i, part := range parts {
		if i > 0 {
			require.NoError(t, w.Flush())
		}
		_, err = w.Write(part)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return out.Bytes()
}

func TestTroublesomeTexts(t *testing.T) {
	var h harness
	for name, text := range testenv.Texts(40_000) {
		t.Run(name, func(t *testing.T) {
			for _, level := range []int{flate.HuffmanOnly, 0, 1, 2, 6} {
				src := goDeflate(t, level, text)
				h.complete(t, src, text, 1<<20)
				h.complete(t, src, text, 10_000, len(src)/3, len(src)/3+1, len(src)-1)
			}
		})
	}
}

// everySplit cuts a valid stream at each byte in turn, and then at all of them.
func (h *harness) everySplit(t *testing.T, src, text []byte) {
	var cuts []int
	for cut := 1; cut < len(src); cut++ {
		h.complete(t, src, text, 1<<20, cut)
		cuts = append(cuts, cut)
	}
	h.complete(t, src, text, 1<<20, cuts...)
	h.complete(t, src, text, 0)
}

func TestEverySplitPoint(t *testing.T) {
	var h harness
	text := sample.Words(1, 900)
	for _, level := range []int{0, 6} {
		h.everySplit(t, goDeflate(t, level, text[:20], text[20:]), text)
	}
}

func TestCutAndDamagedStreams(t *testing.T) {
	var h harness
	text := sample.Words(2, 600)
	src := goDeflate(t, 6, text)
	for i := range src {
		o := h.roundTrip(t, src[:i], 1<<20)
		require.False(t, o.last)
		require.Equal(t, text[:len(o.text)], o.text)

		damaged := bytes.Clone(src)
		damaged[i] ^= 1 << (i % 8)
		h.roundTrip(t, damaged, 1<<20, i)
	}
	o := h.roundTrip(t, append(src, "trailer"...), 1<<20)
	assert.Equal(t, outcome{text, len(src), o.side, true, false}, o)
}

func TestFalseStartsEndSoon(t *testing.T) {
	var e Stream
	noise := sample.Random(3, 20_000, 256)
	const starts = 10_000
	taken := 0
	for at := range starts {
		p := opened(&e).Next(nil, noise[at:], 1<<20)
		require.True(t, p.Last)
		taken += p.Size
	}
	assert.Less(t, taken, 3*starts)
}

func TestClonesAreIndependent(t *testing.T) {
	text := sample.Words(4, 100_000)
	src := goDeflate(t, 6, text)
	var e Stream
	s := opened(&e)
	s.Next(nil, src[:len(src)/2], 1<<20)
	clone := s.Clone(nil)
	second := clone.Clone(nil)
	want := bytes.Clone(s.Next(nil, src[len(src)/2:], 1<<20).Text)
	wantSide := s.AppendSide(nil)

	opened(&e).Next(nil, goDeflate(t, 1, sample.Log(5, 50_000)), 1<<20)
	clone = clone.Clone(&e)
	assert.Equal(t, want, clone.Next(nil, src[len(src)/2:], 1<<20).Text)
	assert.Equal(t, want, second.Next(nil, src[len(src)/2:], 1<<20).Text, "in memory of its own")
	side := second.AppendSide([]byte("kept"))
	assert.Equal(t, append([]byte("kept"), wantSide...), side, "whatever the Stream read before")
}

func TestEndlessEmptyBlocks(t *testing.T) {
	fourBlocks := []byte{0x02, 0x08, 0x20, 0x80, 0x00}
	var h harness
	assert.Less(t, h.roundTrip(t, bytes.Repeat(fourBlocks, 1000), 1<<20).side, 10)

	src := bytes.Repeat(fourBlocks, 100_000)
	s := opened(&h.streams[0])
	assert.Equal(t, len(src), s.Next(nil, src, 1000).Size)
	assert.LessOrEqual(t, cap(h.streams[0].layout.blocks), 2*maxBlocks(1000))
	assert.Empty(t, s.AppendSide(nil))
	assert.False(t, h.decoder.Rebuild(make([]byte, len(src)), nil, nil))
}

func TestChainsOutliveTheirOrigin(t *testing.T) {
	var h harness
	text := sample.Words(6, 5000)
	src := goDeflate(t, 6, text)
	want := h.complete(t, src, text, 1<<20)
	h.streams[0].model.writer.origin = 1<<32 - 3*windowSize
	for range 4 {
		assert.Equal(t, want, h.complete(t, src, text, 1<<20))
	}
}

func heldBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestMemoryBounds(t *testing.T) {
	// One block with as many matches as a text can have.
	const most = 1 << 20
	w := bitWriter{dst: make([]byte, most)}
	w.write(fixed<<1, 3)
	w.writeLiterals(&fixedCodes, []byte("a"))
	for w.room() > 100 {
		w.writeValue(fixedCodes[firstLength], lengthSpans[0], minMatch)
		w.writeValue(fixedCodes[firstDistance], distanceSpans[0], 1)
	}
	before := heldBytes()
	s := new(Stream)
	p := s.Next(nil, w.dst, most)
	side := s.AppendSide(nil)
	encoding := heldBytes()
	assert.Less(t, encoding-before, StreamMemory(most))

	d := new(Decoder)
	require.True(t, d.Rebuild(w.dst[:p.Size], p.Text, side))
	assert.Less(t, heldBytes()-encoding, DecoderMemory(len(p.Text)))
	runtime.KeepAlive(s)
	runtime.KeepAlive(d)
}

func FuzzRoundTrip(f *testing.F) {
	for seed := range uint64(8) {
		src, _ := oddStream(seed, 3, seed%2 == 1)
		f.Add(src, uint16(seed*9), uint16(1<<(2*seed)))
		f.Add(goDeflate(f, int(seed), sample.Words(seed, 300)), uint16(50), uint16(1000))
	}
	var h harness
	f.Fuzz(func(t *testing.T, src []byte, cut, most uint16) {
		src = src[:min(len(src), 2000)]
		o := h.roundTrip(t, src, int(most), min(int(cut), len(src)))
		text, err := io.ReadAll(flate.NewReader(bytes.NewReader(src)))
		if err == nil {
			require.True(t, o.last && !o.broken && bytes.Equal(text, o.text))
		}
	})
}

func FuzzRebuild(f *testing.F) {
	var e Stream
	for seed := range uint64(8) {
		src, _ := oddStream(seed, 3, true)
		s := opened(&e)
		for _, part := range [][]byte{src[:len(src)/2], src[len(src)/2:]} {
			p := s.Next(nil, part, 1<<20)
			side := s.AppendSide(nil)
			f.Add(bytes.Clone(p.Text), side, uint16(p.Size))
		}
	}
	var decoders [2]Decoder
	f.Fuzz(func(t *testing.T, text, side []byte, size uint16) {
		// Neither what dst held nor what a Decoder did before may show in the result.
		first, second := make([]byte, size), bytes.Repeat([]byte{0xFF}, int(size))
		decoders[1].Rebuild(first, side, text)
		fits := decoders[0].Rebuild(first, text, side)
		require.Equal(t, fits, decoders[1].Rebuild(second, text, side))
		require.True(t, !fits || bytes.Equal(first, second))
	})
}

func BenchmarkFalseStart(b *testing.B) {
	var e Stream
	noise := sample.Random(3, 1<<17, 256)
	for at := uint16(0); b.Loop(); at++ {
		opened(&e).Next(nil, noise[at:], 1<<20)
	}
}
