package flz

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func indexed(t *testing.T, text, index []byte, options Options) []byte {
	var archive bytes.Buffer
	w := newWriter(t, &archive, options)
	_, err := w.Write(text)
	require.NoError(t, errors.Join(err, w.StartIndex()))
	writeAndClose(t, w, index)
	return archive.Bytes()
}

func TestAnIndexIsNoPartOfTheContents(t *testing.T) {
	t.Parallel()
	index := sample.Log(1, 10_000)
	for _, size := range []int{0, 100, 20_000} {
		text := sample.Words(1, size)
		for _, options := range []Options{{}, {Level: 9}, {Rsyncable: true}, from(text, Options{Long: 1})} {
			options.BlockSize = 4096
			archive := indexed(t, text, index, options)
			twice := slices.Concat(archive, archive)
			requireHolds(t, slices.Concat(text, text), twice, options)
			var got bytes.Buffer
			_, err := CopyRange(&got, bytes.NewReader(twice), int64(len(twice)), 0, 1<<20, options)
			require.NoError(t, err)
			assert.Equal(t, string(text)+string(text), got.String())
			losses, _ := requireSalvagedWith(t, text, archive, "whole", options)
			assert.Empty(t, losses)

			got.Reset()
			require.NoError(t, CopyIndex(&got, bytes.NewReader(archive), int64(len(archive)), Options{}))
			least, err := RecoverIndex(&got, bytes.NewReader(archive), int64(len(archive)), Options{})
			require.NoError(t, err)
			assert.Equal(t, slices.Concat(index, index), got.Bytes())
			assert.EqualValues(t, size, least)
		}
	}
}

func TestADamagedIndexIsReportedAndCostsNoContents(t *testing.T) {
	t.Parallel()
	text, index := sample.Words(1, 10_000), sample.Log(1, 10_000)
	archive := indexed(t, text, index, Options{BlockSize: 4096, Long: 1})
	at := starts(archive)
	for i := at[3]; i < at[6]-8; i += testenv.Scale(7, 1) {
		damaged := flipped(archive, i, 8)
		_, err := readAll(damaged, Options{})
		require.Error(t, err)
		require.Error(t, CopyIndex(io.Discard, bytes.NewReader(damaged), int64(len(damaged)), Options{}))
		_, missing := requireSalvaged(t, text, damaged, "the index")
		require.Zero(t, missing, "at %d of %v", i, at)

		var got bytes.Buffer
		damaged = flipped(archive, i, 1)
		_, err = RecoverIndex(&got, bytes.NewReader(damaged), int64(len(damaged)), Options{})
		require.NoError(t, err)
		require.True(t, bytes.Equal(index, got.Bytes()), "at %d of %v", i, at)
		_, losses := salvaged(t, damaged)
		require.Empty(t, losses, "at %d of %v", i, at)
	}
}

func TestATruncatedReaderAtIsRightUpToItsEnd(t *testing.T) {
	t.Parallel()
	texts := append(ofEveryKind(t, 1, 40_000), versions(1, 20_000, 5, 40))
	for _, options := range []Options{{Level: 1}, {Long: 1, BlockSize: 64 << 10}, {Level: 7, BlockSize: 64 << 10}} {
		for _, text := range texts {
			src := bytes.NewReader(compress(t, text, options))
			for end := len(text) - 1; end > 0; end = end * testenv.Scale(1, 4) / 7 {
				r, err := NewReaderAt(src, src.Size(), Options{})
				require.NoError(t, err)
				r.Truncate(int64(end))
				var got bytes.Buffer
				_, err = r.WriteRange(&got, 0, int64(len(text)))
				require.NoError(t, err)
				require.True(t, bytes.Equal(text[:end], got.Bytes()), "%d of %d", end, len(text))
			}
		}
	}
}
