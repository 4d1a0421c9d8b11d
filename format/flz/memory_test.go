package flz

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"math"
	"math/bits"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/budget"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// The tests that count memory do not run in parallel with others.

// allocated returns the bytes that work allocates, and the collections that it forces.
func allocated(work func()) (size uint64, forced uint32) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, after.NumForcedGC - before.NumForcedGC
}

// leastAllocated returns the bytes that work allocates at best. The pool of coders may be
// emptied at any time, and a block that an earlier test abandoned may still be allocating.
func leastAllocated(work func()) uint64 {
	least := uint64(math.MaxUint64)
	for range 20 {
		size, _ := allocated(work)
		least = min(least, size)
	}
	return least
}

func writeAndClose(t testing.TB, w io.WriteCloser, text []byte) {
	_, err := w.Write(text)
	require.NoError(t, errors.Join(err, w.Close()))
}

func newWriter(t testing.TB, dst io.Writer, options Options) *Writer {
	w, err := NewWriter(dst, options)
	require.NoError(t, err)
	return w
}

func TestASmallInputTakesLessThanAGzipWriter(t *testing.T) {
	text := sample.Words(1, 1<<10)
	most, _ := allocated(func() { writeAndClose(t, gzip.NewWriter(io.Discard), text) })
	for level := BestSpeed; level <= 6; level++ {
		var archive bytes.Buffer
		writing, _ := allocated(func() { writeAndClose(t, newWriter(t, &archive, Options{Level: level}), text) })
		assert.Less(t, writing, most, "writing at -%d", level)
		reading, _ := allocated(func() { requireHolds(t, text, archive.Bytes(), Options{}) })
		assert.Less(t, reading, most, "reading -%d", level)
	}
}

// liveHeap collects twice, which empties the pool of shared coders.
func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestAnOpenWriterHoldsLittle(t *testing.T) {
	for _, options := range []Options{{}, {Long: budget.LongestWindow}, {Level: 9}, {MemoryLimit: 100 << 20}} {
		for _, flush := range []bool{false, true} {
			before, w := liveHeap(), newWriter(t, io.Discard, options)
			for range 2 {
				_, err := w.Write(sample.Words(1, 512))
				require.NoError(t, err)
				if flush {
					require.NoError(t, w.Flush())
				}
			}
			assert.Less(t, liveHeap()-before, int64(1<<20), "%+v, flushed: %v", options, flush)
			require.NoError(t, w.Close())
		}
	}
}

// These are the figures of Flush's comment and of docs/go.md.
func TestFlushingEachLineCostsMoreThanTheLine(t *testing.T) {
	text := sample.Log(1, 100_000)
	var archive bytes.Buffer
	w := newWriter(t, &archive, Options{})
	for line := range bytes.Lines(text) {
		_, err := w.Write(line)
		require.NoError(t, errors.Join(err, w.Flush()))
	}
	require.NoError(t, w.Close())
	assert.InDelta(t, 27, len(text)/bytes.Count(text, []byte("\n")), 1)
	assert.InDelta(t, 2, float64(archive.Len())/float64(len(text)), 0.05)
	assert.InDelta(t, 0.125, float64(len(compress(t, text, Options{})))/float64(len(text)), 0.02)
}

func TestDecompressKeepsToItsLimit(t *testing.T) {
	const size, limit = 64 << 20, 76 << 20
	text := sample.Periodic(sample.Random(1, 100_000, 256), size)
	archive := compress(t, text, Options{Level: 1, Long: DefaultLong})
	taken, _ := allocated(func() { requireHolds(t, text, archive, Options{MemoryLimit: limit, Threads: 8}) })
	assert.Less(t, taken, uint64(limit+16<<20), "with the addresses around huge pages, which are never touched")
	_, err := Decompress(nil, archive, Options{MemoryLimit: size})
	require.ErrorIs(t, err, ErrMemoryLimit)

	joined, err := Decompress([]byte("kept"), slices.Concat(compress(t, backups(2), linked(1)), compress(t, backups(3), linked(5))), Options{})
	require.NoError(t, err)
	assert.True(t, bytes.Equal(slices.Concat([]byte("kept"), backups(2), backups(3)), joined))
}

func TestDecompressAppendsInLinearTime(t *testing.T) {
	archive := compress(t, sample.Random(1, 1000, 256), Options{})
	var out []byte
	moves := 0
	for range 1000 {
		before := cap(out)
		var err error
		out, err = Decompress(out, archive, Options{})
		require.NoError(t, err)
		if cap(out) != before {
			moves++
		}
	}
	assert.Less(t, moves, 30)
}

func TestShortBlocksOfChangingMethodsShareTables(t *testing.T) {
	// A collection empties the pool, and each processor keeps coders of its own.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	text := sample.Periodic([]byte("abc def "), 200)
	stream := bytes.Repeat(slices.Concat(compress(t, text, Options{Level: 9}), compress(t, text, Options{Level: 7})), 100)
	size, _ := allocated(func() { requireHolds(t, bytes.Repeat(text, 200), stream, Options{Threads: 1}) })
	assert.Less(t, size, uint64(54<<20))
}

func TestTheLibraryForcesNoCollection(t *testing.T) {
	text := sample.Periodic(sample.Words(1, 3000), 2<<20)
	a, b := compress(t, text, Options{Level: 6}), compress(t, text[:200_000], Options{Level: 7})
	stream := slices.Concat(a, b, a, b)
	info, err := Stat(bytes.NewReader(stream))
	require.NoError(t, err)
	_, forced := allocated(func() {
		_, err = readAll(stream, Options{MemoryLimit: info.Memory})
	})
	require.NoError(t, err)
	assert.Zero(t, forced)
}

func TestTheLongestWindowOpensByDefault(t *testing.T) {
	if bits.UintSize < 64 {
		t.Skip("it would not fit the addresses")
	}
	p, err := Options{Level: 9, Long: budget.LongestWindow}.Plan()
	require.NoError(t, err)
	late := container.Block{Offset: 1 << 40}
	late.Header = container.Header{Method: codec.Method{13, 24}, TextSize: codec.MaxBlock, PayloadSize: codec.MaxBlock, Window: container.WindowFor(p.Long)}
	assert.Greater(t, Options{}.decoding().Need(late).Bytes(), int64(DefaultMemoryLimit))
	require.NoError(t, Options{}.decoding().CheckMemory(late))
	require.ErrorIs(t, Options{MemoryLimit: DefaultMemoryLimit}.decoding().CheckMemory(late), ErrMemoryLimit)
	late.Window = container.WindowFor(2 * budget.LongestWindow)
	require.ErrorIs(t, Options{}.decoding().CheckMemory(late), ErrMemoryLimit)
}

// reach is how far back a plan's archive finds repeats, in size bytes or any number.
func reach(p Plan, size int64) int64 {
	return min(max(int64(p.BlockSize), p.Long), cmp.Or(size, math.MaxInt64))
}

func TestAHigherLevelNeverPlansForLess(t *testing.T) {
	for _, size := range []int64{0, 1, 100_000, 3_000_000, 10 << 20, 1 << 30} {
		for limit := int64(1 << 20); limit < 2<<30; limit += limit / 5 {
			lower := Plan{NoTransforms: true}
			for level := BestSpeed; level <= BestCompression; level++ {
				options := Options{Level: level, MemoryLimit: limit, Size: size, Threads: 1}
				p, err := options.Plan()
				require.NoError(t, err)
				require.LessOrEqual(t, p.need(), limit)
				require.GreaterOrEqual(t, p.Level, lower.Level, "%+v", options)
				require.GreaterOrEqual(t, reach(p, size), min(int64(lower.BlockSize), reach(lower, size)), "%+v", options)
				require.True(t, lower.NoTransforms || !p.NoTransforms, "%+v", options)
				lower = p
			}
		}
	}
}

func TestAHigherLimitNeverPlansForLess(t *testing.T) {
	for _, options := range []Options{
		{Level: 1}, {}, {Level: 9}, {Level: 9, Size: 3_000_000}, {Level: 7, Size: 100 << 20}, {Level: 2, Long: 1 << 30}, {Level: 9, Long: 64 << 20},
		{Level: 8, Recompress: RecompressAlways}, {Level: 9, BlockSize: 50_000}, {Level: 9, Dictionary: &lzw.Config{Bits: 16}},
		{Level: 9, Recompress: RecompressAlways, Dictionary: &lzw.Config{Kind: lzw.FPAP, Bits: 23}},
	} {
		lower := Plan{NoTransforms: true}
		for options.MemoryLimit = 1 << 20; options.MemoryLimit < 3<<30; options.MemoryLimit += options.MemoryLimit / 12 {
			p, err := options.Plan()
			if err != nil {
				require.ErrorIs(t, err, ErrMemoryLimit)
				require.Zero(t, lower.Level, "%+v", options)
				continue
			}
			require.LessOrEqual(t, p.need(), options.MemoryLimit)
			require.GreaterOrEqual(t, p.Level, lower.Level, "%+v", options)
			require.GreaterOrEqual(t, reach(p, options.Size), reach(lower, options.Size), "%+v", options)
			require.True(t, lower.NoTransforms || !p.NoTransforms, "%+v", options)
			require.True(t, p.kind != lower.kind || p.Bits >= lower.Bits, "%+v", options)
			require.True(t, options.Recompress != RecompressAlways || p.Recompress, "%+v", options)
			lower = p
		}
		options.MemoryLimit = 0
		unlimited, err := options.Plan()
		require.NoError(t, err)
		assert.Equal(t, unlimited.BlockSize, lower.BlockSize)
	}
}

func TestAHigherLimitGivesNoLargerArchive(t *testing.T) {
	testenv.Slow(t)
	for _, name := range []string{"large/world192.txt", "canterbury/kennedy.xls"} {
		text := bytes.Repeat(testenv.Corpus(t, name), 2)
		least := len(text)
		for _, limit := range []int64{1, 2, 3, 4, 8, 12, 16, 24, 39, 40, 47, 48, 60, 100, 140} {
			size := len(compress(t, text, Options{MemoryLimit: limit << 20}))
			assert.LessOrEqual(t, size, least, "%s under %d MiB", name, limit)
			least = size
		}
	}
}

func TestASmallRecordIsCheapUnderAnyLimit(t *testing.T) {
	text := sample.Log(1, 700)
	for level, limits := range map[int][]int64{1: {1, 64}, 5: {1, 64}, 6: {1, 64}, 9: {64}} {
		archive := compress(t, text, Options{Level: level})
		for _, limit := range limits {
			options := Options{Level: level, MemoryLimit: limit << 20}
			least := leastAllocated(func() { requireHolds(t, text, archive, options) })
			assert.Less(t, least, uint64(16<<10), "%+v", options)
		}
	}
	least := leastAllocated(func() { compress(t, text, Options{MemoryLimit: 64 << 20}) })
	assert.Less(t, least, uint64(64<<10), "writing")
}

func TestUnderOneLimitAHigherLevelIsNoLarger(t *testing.T) {
	testenv.Slow(t)
	text := testenv.Corpus(t, "silesia/dickens")[:3_000_000]
	least := len(text)
	for level := BestSpeed; level <= BestCompression; level++ {
		size := len(compress(t, text, Options{Level: level, MemoryLimit: 250 << 20}))
		assert.LessOrEqual(t, size, least, "-%d", level)
		least = size
	}
	assert.LessOrEqual(t, least, 734_050)
}

func TestAWrongSizeCostsOnlyCompression(t *testing.T) {
	text, options := sample.Words(1, 100_000), Options{Level: 9, MemoryLimit: 40 << 20, Size: 10}
	var archive bytes.Buffer
	writeAndClose(t, newWriter(t, &archive, options), text)
	requireHolds(t, text, archive.Bytes(), options)
	p, err := options.Plan()
	require.NoError(t, err)
	p.BlockSize *= 2
	assert.Greater(t, p.need(), options.MemoryLimit, "the blocks are as large as the limit allows")
}
