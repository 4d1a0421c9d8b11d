package flz

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/magic"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// parts splits a stream at its start records.
func parts(stream []byte) [][]byte { return bytes.Split(stream, []byte(magic.FLZStart))[1:] }

func TestAnInsertionChangesOnlyTheBlocksNearIt(t *testing.T) {
	t.Parallel()
	text, options := prose(1, 2<<20), Options{Rsyncable: true, BlockSize: 64 << 10, Long: DefaultLong}
	before := compress(t, text, options)
	requireHolds(t, text, before, Options{})
	assert.InDelta(t, 64, len(parts(before)), 12)
	for _, size := range []int{1, 200_000} {
		changed := slices.Insert(slices.Clone(text), 300_000, sample.Log(1, size)...)
		after := compress(t, changed, options)
		gone := slices.DeleteFunc(parts(before), func(part []byte) bool { return bytes.Contains(after, part) })
		assert.InDelta(t, 2, len(gone), 1, "with %d bytes more", size)
	}

	var piped bytes.Buffer
	options.Threads = 3
	w := newWriter(t, &piped, options)
	for chunk := range slices.Chunk(text, 999) {
		_, err := w.Write(chunk)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	assert.True(t, bytes.Equal(before, piped.Bytes()), "the sizes of writes change the bytes")
}

func TestRsyncableBlocksAreOneArchiveToAReader(t *testing.T) {
	t.Parallel()
	for _, text := range [][]byte{prose(1, 30_000), make([]byte, 3*4096), nil} {
		archive := compress(t, text, Options{Rsyncable: true, BlockSize: 4096})
		src := bytes.NewReader(append(slices.Clone(archive), "rest"...))
		r, err := NewReader(src, Options{})
		require.NoError(t, err)
		r.Multistream(false)
		got, err := io.ReadAll(r)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(text, got))
		assert.Equal(t, len("rest"), src.Len())
		losses, _ := requireSalvaged(t, text, archive, "whole")
		assert.Empty(t, losses)

		at := 0
		for _, part := range parts(archive)[:len(parts(archive))-1] {
			at += len(magic.FLZStart) + len(part)
			_, err := readAll(archive[:at], Options{})
			require.ErrorIs(t, err, io.ErrUnexpectedEOF)
			losses, _ := requireSalvaged(t, text, archive[:at], "cut between blocks")
			assert.Len(t, losses, 1)
			requireSalvaged(t, text, zeroed(archive, at, 10), "a header")
		}
	}
}

func TestRsyncableCostsLittle(t *testing.T) {
	testenv.Slow(t)
	text := testenv.Corpus(t, "silesia/dickens")
	for _, level := range []int{1, 5} {
		assert.Less(t, len(compress(t, text, Options{Level: level, Rsyncable: true})), len(compress(t, text, Options{Level: level}))*112/100)
	}
}
