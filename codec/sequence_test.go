package codec

import (
	"bytes"
	"compress/gzip"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/budget"
	"flexz/internal/sample"
)

func gzippedLog(t *testing.T, size int) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(sample.Log(1, size))
	require.NoError(t, errors.Join(err, w.Close()))
	return packed.Bytes()
}

func TestNextAndFollowGiveTheBytesOfASequence(t *testing.T) {
	r := levelRecipe(t, 3)
	r.Recompress = true
	s, blocks := Sequence{Recipe: r}, slices.Collect(slices.Chunk(gzippedLog(t, 1_500_000), 90_000))
	var c Coder
	for i, text := range blocks {
		var streams []Span
		m, payload, err := c.EncodeBlock(nil, text, s.Next(i == len(blocks)-1), func(found []Span) []byte {
			streams = slices.Clone(found)
			return text
		})
		require.NoError(t, err)
		assert.Contains(t, m.String(), "deflate+", "block %d", i)

		followed, sameStreams := c.Follow(text, r.Next(i == len(blocks)-1))
		assert.Equal(t, streams, sameStreams)
		sameMethod, samePayload, err := c.Encode(nil, text, followed)
		require.NoError(t, err)
		assert.Equal(t, m, sameMethod)
		assert.Equal(t, payload, samePayload)
	}
}

func TestARecipesLimitRefusesTextThatOutgrowsIt(t *testing.T) {
	text, r := gzippedLog(t, 200_000), levelRecipe(t, 3)
	r.Recompress, r.MemoryLimit = true, 1<<20
	_, _, err := new(Coder).Encode(nil, text, r)
	require.ErrorIs(t, err, budget.ErrLimit)
	r.MemoryLimit, _ = r.Memory(len(text))
	_, _, err = new(Coder).Encode(nil, text, r)
	require.NoError(t, err)
}
