package png

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func chunks(t *testing.T, size int, text, side string) []byte {
	dst := make([]byte, size)
	require.True(t, Rebuild(dst, []byte(text), []byte(side)))
	return dst
}

func TestAnEmptyChunk(t *testing.T) {
	assert.Equal(t, "\x00\x00\x00\x00IDAT\x35\xAF\x06\x1E", string(chunks(t, 12, "", "\x02\x00\x01")))
}

func TestEqualChunksShareAStep(t *testing.T) {
	const text, side = "abcdefghij", "\x02\x03\x03"
	var s Stream
	p := s.Next(new([]byte), append(chunks(t, 58, text, side), "\x00\x00\x00\x00IEND"...), 100)
	assert.Equal(t, text, string(p.Text))
	assert.Equal(t, 58, p.Size)
	assert.True(t, p.Last)
	got := s.AppendSide(nil)
	assert.Equal(t, side, string(got))
}

func TestEveryCutKeepsTheText(t *testing.T) {
	const text = "abcdefghij"
	src := chunks(t, 62, text, "\x02\x03\x02\x03\x02\x07")
	for cut := 1; cut < len(src); cut++ {
		s, joined := new(Stream), ""
		for _, part := range [][]byte{src[:cut], src[cut:]} {
			s = s.Clone(nil).(*Stream)
			p := s.Next(new([]byte), part, 100)
			side := s.AppendSide(nil)
			require.Equal(t, part, chunks(t, p.Size, string(p.Text), string(side)))
			joined += string(p.Text)
		}
		assert.Equal(t, text, joined)
	}
}
