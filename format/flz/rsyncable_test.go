package flz

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/internal/magic"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// parts splits a stream at its start records.
func parts(stream []byte) [][]byte { return bytes.Split(stream, []byte(magic.FLZStart))[1:] }

// partsGone counts the close of the series too.
func partsGone(before, after []byte) int {
	return len(slices.DeleteFunc(parts(before), func(part []byte) bool { return bytes.Contains(after, part) }))
}

func TestAnInsertionChangesOnlyTheBlocksNearIt(t *testing.T) {
	t.Parallel()
	text, options := prose(1, 2<<20), Options{Rsyncable: true, BlockSize: 64 << 10, Long: DefaultLong}
	before := compress(t, text, options)
	requireHolds(t, text, before, Options{})
	assert.InDelta(t, 64, len(parts(before)), 12)
	for _, size := range []int{1, 200_000} {
		changed := slices.Insert(slices.Clone(text), 300_000, sample.Log(1, size)...)
		after := compress(t, changed, options)
		assert.InDelta(t, 3, partsGone(before, after), 1, "with %d bytes more", size)
	}
	var log []byte
	for _, line := range sample.Random(1, 30_000, 3) {
		log = append(log, bytes.Repeat([]byte{line}, 70)...)
	}
	assert.LessOrEqual(t, partsGone(compress(t, log, options), compress(t, log[1:], options)), 4, "with little variety")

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

func TestASeriesKnowsItsBlocks(t *testing.T) {
	t.Parallel()
	text := prose(1, 30_000)
	archive := compress(t, text, Options{Rsyncable: true, BlockSize: 4096})
	p := parts(archive)
	for i := range p {
		p[i] = slices.Concat([]byte(magic.FLZStart), p[i])
	}
	rest := slices.Concat(p[3:]...)
	for about, damaged := range map[string][]byte{
		"lost front":   rest,
		"swapped":      slices.Concat(p[0], p[2], p[1], rest),
		"missing":      slices.Concat(p[0], p[1], rest),
		"zeroed":       slices.Concat(p[0], p[1], make([]byte, len(p[2])), rest),
		"cut and more": slices.Concat(p[0], p[1], compress(t, text, Options{})),
	} {
		_, err := readAll(damaged, Options{})
		require.ErrorIs(t, err, ErrCorrupt, about)
		_, losses := salvaged(t, damaged)
		require.Len(t, losses, 1, about)
		assert.True(t, losses[0].Unsure, about)
	}
	for _, moved := range [][]byte{rest, slices.Concat(p[0], p[2], p[1], rest), slices.Concat(p[0], p[1], rest)} {
		_, losses := salvaged(t, moved)
		assert.Equal(t, []Loss{guessed(0, 0)}, losses, "no offset is sure")
		n, err := CopyRange(io.Discard, bytes.NewReader(moved), int64(len(moved)), 9000, 10, Options{})
		require.ErrorIs(t, err, ErrCorrupt)
		assert.Zero(t, n)
	}
	cut := archive[:len(archive)-100]
	_, err := CopyRange(io.Discard, bytes.NewReader(cut), int64(len(cut)), 9000, 10, Options{})
	require.NoError(t, err)

	losses, _ := requireSalvaged(t, text, zeroed(archive, 0, 1), "the first byte")
	assert.Empty(t, losses)
	for from := 0; from < len(archive)-6000; from += 701 { // each takes whole blocks with it
		got, losses := salvaged(t, zeroed(archive, from, 5000))
		want := slices.Clone(text)
		for _, l := range losses {
			clear(want[l.Offset:][:l.Length])
			clear(got[l.Offset:][:l.Length])
		}
		assert.True(t, bytes.Equal(want, got), "the close gives the length of a gap from %d: %v", from, losses)
	}
	for seam, i := 0, 0; i < len(p)-2; i++ {
		seam += len(p[i])
		got, losses := salvaged(t, zeroed(archive, seam-50, 100))
		losses = slices.DeleteFunc(losses, func(l Loss) bool { return l.Unverified }) // which must be right
		require.Len(t, losses, 1)
		want := slices.Clone(text)
		clear(want[losses[0].Offset:][:losses[0].Length])
		assert.True(t, bytes.Equal(want, got), "offsets hold past seam %d", i)
	}
}

func TestSalvageOfASeriesLeavesNestedArchivesAlone(t *testing.T) {
	t.Parallel()
	var text []byte
	for seed := range uint64(60) {
		text = append(text, compress(t, sample.Words(seed, 9000), Options{Level: 1})...)
	}
	archive := compress(t, text, Options{Rsyncable: true, BlockSize: smallBlock})
	for seam := 1; seam < len(archive)-smallBlock; seam++ {
		if bytes.HasPrefix(archive[seam:], []byte(container.SeriesStart)) {
			requireSalvaged(t, text, zeroed(archive, seam-500, 1000), fmt.Sprint("at ", seam))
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
