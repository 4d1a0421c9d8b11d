package flz

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
)

type countingReaderAt struct {
	*bytes.Reader
	read atomic.Int64
}

func (c *countingReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	c.read.Add(int64(len(p)))
	return c.Reader.ReadAt(p, offset)
}

func (c *countingReaderAt) Read(p []byte) (int, error) {
	c.read.Add(int64(len(p)))
	return c.Reader.Read(p)
}

func TestReaderAtReadsAnyRange(t *testing.T) {
	t.Parallel()
	parts := [][]byte{backups(3), sample.Words(1, 100_000), backups(2)}
	text := slices.Concat(parts...)
	stream := slices.Concat(compress(t, parts[0], linked(5)), make([]byte, 99), compress(t, nil, Options{}),
		compress(t, parts[1], Options{BlockSize: smallBlock}), compress(t, parts[2], linked(1)))
	rng := rand.New(rand.NewPCG(1, 2))
	for _, options := range []Options{{Threads: 1}, {Threads: 4}, {Threads: 4, MemoryLimit: 5 << 20}} {
		r, err := NewReaderAt(bytes.NewReader(stream), int64(len(stream)), options)
		require.NoError(t, err)
		require.EqualValues(t, len(text), r.Size())
		for range 60 {
			offset, got := rng.IntN(len(text)+9), make([]byte, 1+rng.IntN(1<<rng.IntN(20)))
			n, err := r.ReadAt(got, int64(offset))
			want := text[min(offset, len(text)):min(offset+len(got), len(text))]
			require.True(t, bytes.Equal(want, got[:n]), "%d:%d", offset, len(got))
			require.Equal(t, n < len(got), err == io.EOF) //nolint:errorlint // it must be bare
		}
	}
}

// It counts memory, and so does not run in parallel with others.
func TestTheIndexOfManyBlocksStaysSmall(t *testing.T) {
	const blocks, size = 300_000, 5
	text := sample.Random(1, blocks*size, 256)
	stream, totals := []byte(container.Start), container.Totals{}
	for part := range slices.Chunk(text, size) {
		if totals.Blocks == 1001 {
			stream, totals = append(totals.AppendEnd(stream), "\x00\x00"+container.Start...), container.Totals{}
		}
		sum := container.Checksum(part)
		h := container.Header{Index: totals.Blocks, TextSize: size, PayloadSize: size, TextSum: sum, PayloadSum: sum}
		stream = append(h.Append(stream), part...)
		totals.Add(h)
	}
	stream = totals.AppendEnd(stream)

	before := liveHeap()
	r, err := NewReaderAt(bytes.NewReader(stream), int64(len(stream)), Options{})
	require.NoError(t, err)
	assert.Less(t, liveHeap()-before, int64(6<<20))
	got := make([]byte, 200)
	for offset := len(text) - len(got); offset > 0; offset -= 4999 {
		_, err := r.ReadAt(got, int64(offset))
		require.NoError(t, err)
		require.Equal(t, text[offset:][:len(got)], got)
	}
	stream[container.StartSize+container.HeaderSize+size]++
	_, err = r.ReadAt(got, 0)
	require.ErrorIs(t, err, ErrCorrupt, "a header has changed since")
}

func TestReaderAtAndStatReadOnlyWhatTheyNeed(t *testing.T) {
	text := backups(3)
	archive := compress(t, text, linked(5))
	src := &countingReaderAt{Reader: bytes.NewReader(archive)}
	info, err := Stat(src)
	require.NoError(t, err)
	assert.EqualValues(t, len(archive), info.CompressedSize)
	assert.Less(t, src.read.Swap(0), int64(info.Blocks*40))

	r, err := NewReaderAt(src, src.Size(), Options{})
	require.NoError(t, err)
	got := make([]byte, 100)
	_, err = r.ReadAt(got, int64(len(text)-100))
	require.NoError(t, err)
	assert.Equal(t, text[len(text)-100:], got)
	assert.Less(t, src.read.Load(), int64(smallBlock*3/2))

	archive[100] ^= 1
	r, err = NewReaderAt(src, src.Size(), Options{})
	require.NoError(t, err)
	_, err = r.ReadAt(got, 0)
	require.ErrorIs(t, err, ErrCorrupt)
	_, err = r.ReadAt(got, smallBlock)
	require.NoError(t, err)
}

// decodes returns how many times over the payloads are read by work.
func decodes(archive []byte, work func(src io.ReaderAt, size int64)) float64 {
	src := &countingReaderAt{Reader: bytes.NewReader(archive)}
	work(src, src.Size())
	return float64(src.read.Load()) / float64(src.Size())
}

func TestInterleavedReadersDecodeEachBlockOnce(t *testing.T) {
	text := sample.Words(1, 4*smallBlock)
	assert.InDelta(t, 1, decodes(compress(t, text, Options{BlockSize: smallBlock}), func(src io.ReaderAt, size int64) {
		r, err := NewReaderAt(src, size, Options{Threads: 2})
		require.NoError(t, err)
		got := make([]byte, 100)
		for turn := range 200 {
			offset := turn%4*smallBlock + turn*100
			_, err := r.ReadAt(got, int64(offset))
			require.NoError(t, err)
			require.Equal(t, text[offset:][:100], got)
		}
	}), 0.01)
}

// Each version copies the one before, so tracing every read back would be quadratic.
func TestReadingOnThroughCopiesOfCopiesDecodesEachBlockOnce(t *testing.T) {
	t.Parallel()
	rng, version := rand.New(rand.NewPCG(1, 2)), sample.Random(1, 20_000, 256)
	var text []byte
	for range 400 {
		version[rng.IntN(len(version))]++
		text = append(text, version...)
	}
	archive := compress(t, text, Options{Level: 1, Long: 1, BlockSize: smallBlock})
	for _, options := range []Options{{}, {Threads: 1, MemoryLimit: 4 << 20}} {
		var copied, read bytes.Buffer
		assert.InDelta(t, 1, decodes(archive, func(src io.ReaderAt, size int64) {
			_, err := CopyRange(&copied, src, size, 0, math.MaxInt64, options)
			require.NoError(t, err)
		}), 0.02)
		assert.InDelta(t, 1, decodes(archive, func(src io.ReaderAt, size int64) {
			r, err := NewReaderAt(src, size, options)
			require.NoError(t, err)
			_, err = io.CopyBuffer(struct{ io.Writer }{&read}, io.NewSectionReader(r, 0, r.Size()), make([]byte, 5000))
			require.NoError(t, err)
		}), 0.02)
		assert.True(t, bytes.Equal(text, copied.Bytes()) && bytes.Equal(text, read.Bytes()))
	}
}

func TestTheFrontOfACutArchiveCanBeCopiedAndListed(t *testing.T) {
	t.Parallel()
	text := backups(2)
	archive := compress(t, text, linked(1))
	cut := archive[:starts(archive)[5]+99]
	for _, c := range []struct {
		src            []byte
		offset, length int64
		written        int64
		err            error
	}{
		{cut, 0, 10, 10, nil}, {cut, 99, 5*smallBlock - 99, 5*smallBlock - 99, nil}, {cut, 99, 0, 0, nil},
		{cut, 99, math.MaxInt64, 5*smallBlock - 99, io.ErrUnexpectedEOF}, {cut, 7 * smallBlock, 1, 0, io.ErrUnexpectedEOF},
		{archive, 200_000, math.MaxInt64, int64(len(text)) - 200_000, nil}, {archive, int64(len(text)), 1, 0, nil},
		{archive, int64(len(text)) + 1, 1, 0, io.EOF},
	} {
		var got bytes.Buffer
		written, err := CopyRange(&got, bytes.NewReader(c.src), int64(len(c.src)), c.offset, c.length, Options{})
		require.ErrorIs(t, err, c.err, "%d:%d", c.offset, c.length)
		assert.Equal(t, c.written, written)
		assert.True(t, bytes.Equal(text[min(c.offset, int64(len(text))):][:written], got.Bytes()))
	}
	info, err := Stat(bytes.NewReader(cut))
	require.ErrorIs(t, err, io.ErrUnexpectedEOF)
	assert.Equal(t, 6, info.Blocks)
	assert.EqualValues(t, len(cut), info.CompressedSize)
	assert.EqualValues(t, 6*smallBlock, info.Size)
}
