package png

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func chunks(t *testing.T, size int, text, recipe string) []byte {
	dst := make([]byte, size)
	require.NoError(t, Rebuild(dst, []byte(text), []byte(recipe)))
	return dst
}

func TestAnEmptyChunk(t *testing.T) {
	assert.Equal(t, "\x00\x00\x00\x00IDAT\x35\xAF\x06\x1E", string(chunks(t, 12, "", "\x02\x00\x01")))
}

func TestEqualChunksShareAStep(t *testing.T) {
	const text, recipe = "abcdefghij", "\x02\x03\x03"
	var s Stream
	s.SetBuffer(new([]byte))
	p := s.Next(append(chunks(t, 58, text, recipe), "\x00\x00\x00\x00IEND"...), 100)
	assert.Equal(t, text, string(p.Text))
	assert.Equal(t, 58, p.Size)
	assert.True(t, p.Last)
	got, _ := s.AppendRecipe(nil)
	assert.Equal(t, recipe, string(got))
}

func TestEveryCutKeepsTheText(t *testing.T) {
	const text = "abcdefghij"
	src := chunks(t, 62, text, "\x02\x03\x02\x03\x02\x07")
	for cut := 1; cut < len(src); cut++ {
		s, joined := new(Stream), ""
		for _, part := range [][]byte{src[:cut], src[cut:]} {
			s = s.Clone().(*Stream)
			s.SetBuffer(new([]byte))
			p := s.Next(part, 100)
			recipe, _ := s.AppendRecipe(nil)
			require.Equal(t, part, chunks(t, p.Size, string(p.Text), string(recipe)))
			joined += string(p.Text)
		}
		assert.Equal(t, text, joined)
	}
}
