package base64

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRebuildFollowsTheRecipe(t *testing.T) {
	const want = "xZm\r\n9vYmF\r\ny-_8Q"
	recipe := []byte("\x01" + "\x01x" + "\x01Q" + "\x01\x03\x02\r\n" + "\x01\x05\x02\r\n")
	text := []byte("foobar\xFB\xFF")
	dst := make([]byte, len(want))
	require.NoError(t, Rebuild(dst, text, recipe))
	assert.Equal(t, want, string(dst))

	assert.Equal(t, "xZm\r\n9v", string(dst[:RebuildFront(dst, text[:5], recipe)]))
	assert.Error(t, Rebuild(dst[1:], text, recipe))
	assert.Error(t, Rebuild(append(dst, 0), text, recipe))
	assert.Error(t, Rebuild(dst, text, recipe[:len(recipe)-1]))
}

func TestEveryCutKeepsTheText(t *testing.T) {
	src := []byte(`Zm9vY\r\n mFyYm\r\n F6cXV\r\n 4IQ"`)
	for cut := 1; cut < len(src)-3; cut++ {
		s := &Stream{place: place{lines: lines{width: 5}}}
		var text []byte
		for _, part := range [][]byte{src[:cut], src[cut:]} {
			s = s.Clone().(*Stream)
			s.SetBuffer(new([]byte))
			p := s.Next(part, 100)
			text = append(append(text, p.Straddling...), p.Text...)
			recipe, _ := s.AppendRecipe(nil)
			rebuilt := make([]byte, p.Size)
			require.NoError(t, Rebuild(rebuilt, p.Text, recipe))
			require.Equal(t, part[:p.Size], rebuilt)
		}
		assert.Equal(t, "foobarbazqux!", string(text), cut)
	}
}
