package utf16

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRebuildFollowsTheSideInformation(t *testing.T) {
	const want = "h" + "\x00a\x04\x4F\xD8\x3D\xDE\x00\xDC\x00" + "t"
	dst, side := make([]byte, len(want)), []byte("\x01\x01h\x01t")
	require.True(t, Rebuild(dst, []byte("aя😀\xED\xB0\x80"), side))
	assert.Equal(t, want, string(dst))
}

func TestMalformedTextIsRefused(t *testing.T) {
	for _, text := range []string{"\x80", "\xC1\xBF", "\xE0\x9F\xBF", "\xE4\xB8", "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80"} {
		for size := range 9 {
			assert.False(t, Rebuild(make([]byte, size), []byte(text), []byte{0, 0, 0}), "%q", text)
		}
	}
}

func TestEveryUnitComesBack(t *testing.T) {
	for _, o := range []order{littleEndian, bigEndian} {
		src := make([]byte, 2<<16)
		for u := range rune(1 << 16) {
			o.put(src[2*u:], u)
		}
		rebuilt := make([]byte, len(src))
		require.True(t, Rebuild(rebuilt, appendUTF8(make([]byte, 0, 2*len(src)), src, o), []byte{byte(o), 0, 0}))
		assert.Equal(t, src, rebuilt)
	}
}
