package codec

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func TestOnlyAHeaderThatSaysSoMayHaveExtendedStreams(t *testing.T) {
	r, err := NewRecipe(3, LevelConfig(3, lzw.LZFG), fp.Flexible)
	require.NoError(t, err)
	r.Recompress = true
	photo := testenv.Photo(1, 99, 99)
	var c Coder
	m, payload, err := c.Encode(nil, photo, r)
	require.NoError(t, err)
	require.Equal(t, extendedStreams, m.contents())
	m[2] = byte(deflateStreams)
	assert.ErrorIs(t, c.Decode(photo, payload, m), errExtended)
}
