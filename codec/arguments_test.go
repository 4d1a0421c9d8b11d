package codec

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/lzw"
)

func TestBadArgumentsAreErrors(t *testing.T) {
	for _, kind := range []lzw.Kind{lzw.LZFG, lzw.FPAP, lzw.LZW} {
		for level, nearest := range map[int]int{-1: 1, 0: 1, 10: 9} {
			assert.Equal(t, LevelConfig(nearest, kind), LevelConfig(level, kind))
			_, err := NewRecipe(level, LevelConfig(level, kind), fp.Flexible)
			assert.ErrorContains(t, err, "level must be 1 to 9")
		}
	}
	_, err := NewRecipe(1, lzw.Config{}, fp.Greedy+1)
	assert.ErrorContains(t, err, "parser")

	var c Coder
	for level := 1; level <= 9; level++ {
		r := levelRecipe(t, level)
		m, payload, err := c.Encode(nil, nil, r)
		require.NoError(t, err)
		assert.Equal(t, Method{}, m)
		assert.Empty(t, payload)
		assert.Error(t, c.Decode(nil, []byte{0, 0, 0, 0, 0, 0, 0, 0}, r.method))
	}
	_, _, err = c.Encode(nil, make([]byte, MaxBlock+1), levelRecipe(t, 1))
	assert.ErrorContains(t, err, "at most")
	_, _, err = c.Encode(nil, []byte("text"), Recipe{})
	assert.ErrorContains(t, err, "NewRecipe")
	assert.ErrorContains(t, c.Decode(make([]byte, 9), []byte("text"), Method{99}), "unknown")
	assert.Zero(t, c.DecodeStart(make([]byte, 9), []byte("text"), Method{9, 1}))
}
