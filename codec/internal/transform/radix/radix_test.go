package radix

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRebuildFollowsTheSideInformation(t *testing.T) {
	const want = "xZm\r\n9vYmF\r\ny-_8Q"
	side := []byte("\x01" + "\x01x" + "\x01Q" + "\x01\x03\x02\r\n" + "\x01\x05\x02\r\n")
	text := []byte("foobar\xFB\xFF")
	dst := make([]byte, len(want))
	require.True(t, Base64.Rebuild(dst, text, side))
	assert.Equal(t, want, string(dst))

	assert.Equal(t, "xZm\r\n9v", string(dst[:Base64.RebuildFront(dst, text[:5], side)]))
	assert.False(t, Base64.Rebuild(dst[1:], text, side))
	assert.False(t, Base64.Rebuild(append(dst, 0), text, side))
	assert.False(t, Base64.Rebuild(dst, text, side[:len(side)-1]))
}

func TestEveryCutKeepsTheText(t *testing.T) {
	src := []byte(`Zm9vY\r\n mFyYm\r\n F6cXV\r\n 4IQ"`)
	for cut := 1; cut < len(src)-3; cut++ {
		s := newStream(standard, 5)
		var text []byte
		for _, part := range [][]byte{src[:cut], src[cut:]} {
			s = s.Clone(nil).(*Stream)
			p := s.Next(new([]byte), part, 100)
			text = append(append(text, p.Straddling...), p.Text...)
			side := s.AppendSide(nil)
			rebuilt := make([]byte, p.Size)
			require.True(t, Base64.Rebuild(rebuilt, p.Text, side))
			require.Equal(t, part[:p.Size], rebuilt)
		}
		assert.Equal(t, "foobarbazqux!", string(text), cut)
	}
}
