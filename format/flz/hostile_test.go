package flz

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
)

type countingWriter struct{ written int64 }

func (c *countingWriter) Write(p []byte) (int, error) {
	c.written += int64(len(p))
	return len(p), nil
}

func TestSalvageReadsLinearly(t *testing.T) {
	t.Parallel()
	const headers = 3000
	var rising, sameIndex, counting, tar []byte
	for i := range uint32(headers) {
		rest := (headers - i - 1) * container.HeaderSize
		rising = container.Header{Index: i * 200_000, TextSize: 1 << 20, PayloadSize: 1 << 20}.Append(rising)
		sameIndex = container.Header{TextSize: rest + 1, PayloadSize: rest}.Append(sameIndex)
		counting = container.Header{Index: i, TextSize: rest + 1, PayloadSize: rest}.Append(counting)
	}
	for i := range 300 {
		tar = append(append(tar, sample.Words(uint64(i), 100)...), compress(t, sample.Words(uint64(i), 200), Options{})...)
	}
	start := []byte(container.Start)
	for name, stream := range map[string][]byte{
		"rising indexes": rising, "one index": slices.Concat(start, sameIndex), "counting": slices.Concat(start, counting),
		"zeros, then archives": slices.Concat(make([]byte, 1<<20), tar, []byte("and so on")),
	} {
		src := &countingReaderAt{Reader: bytes.NewReader(stream)}
		_, err := Salvage(io.Discard, src, src.Size(), Options{})
		require.NoError(t, err, name)
		assert.Less(t, src.read.Load(), 12*src.Size(), name)
	}
}

func TestSalvageBoundsItsZeros(t *testing.T) {
	t.Parallel()
	rising, lying := []byte(container.Start), []byte(container.Start)
	for i := range uint32(100) {
		rising = container.Header{Index: i * 1000, TextSize: codec.MaxBlock}.Append(rising)
	}
	for i := range uint32(2000) {
		lying = container.Header{Index: i, TextSize: codec.MaxBlock, PayloadSum: 1}.Append(lying)
	}
	for _, stream := range [][]byte{rising, lying} {
		var out countingWriter
		losses, err := Salvage(&out, bytes.NewReader(stream), int64(len(stream)), Options{})
		require.NoError(t, err)
		assert.InDelta(t, 15.5, float64(out.written)/(1<<30), 0.5)
		assert.Equal(t, []Loss{guessed(0, out.written)}, losses)
	}
}

func TestSalvageBoundsItsLosses(t *testing.T) {
	t.Parallel()
	const size, blocks = 1 << 18, 200
	// The second block takes every other stretch from the first, and the rest repeat it.
	text := sample.Random(1, size, 256)
	for at, fresh := 0, sample.Random(2, size, 256); at < size; at += 512 {
		text = append(append(text, text[at:at+384]...), fresh[at:at+128]...)
	}
	text = append(text, sample.Periodic(text[size:], blocks*size)...)
	archive := compress(t, text, Options{Level: 1, Long: 1, BlockSize: size})
	losses, _ := requireSalvaged(t, text, flipped(archive, 100, 4), "holes")
	assert.InDelta(t, 1<<16, len(losses), blocks)
}

func TestSalvageKeepsItsMapWithinTheLimit(t *testing.T) {
	stream := bytes.Repeat(container.Header{TextSize: 1}.Append(nil), 10_000)
	_, err := Salvage(io.Discard, bytes.NewReader(stream), int64(len(stream)), Options{MemoryLimit: 1 << 20})
	require.ErrorIs(t, err, ErrMemoryLimit)
}
