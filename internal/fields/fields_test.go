package fields

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAFailureIsFinal(t *testing.T) {
	for _, most := range []int{-1, 4} {
		r := Reader{Rest: []byte{3, 5, 1}}
		assert.Equal(t, 3, r.Int(3))
		assert.False(t, r.Failed)
		assert.Zero(t, r.Int(most))
		assert.Zero(t, r.Int(9))
		assert.Equal(t, Reader{Failed: true, Err: ErrTooLarge}, r)
	}
}

func TestACutSectionGivesWhatIsLeft(t *testing.T) {
	r := Reader{Rest: []byte("\x01a\x03bc")}
	assert.Equal(t, "a", string(r.Section(3)))
	assert.False(t, r.Failed)
	assert.Equal(t, "bc", string(r.Section(3)))
	assert.True(t, r.Failed)
	assert.Equal(t, io.ErrUnexpectedEOF, r.Err)
}

func TestTheFirstFailureIsKept(t *testing.T) {
	r := Reader{Rest: []byte{0xFF, 1}}
	assert.EqualValues(t, 0xFF, r.Byte())
	r.Fail(assert.AnError)
	assert.Zero(t, r.Byte())
	assert.Equal(t, assert.AnError, r.Err)

	r = Reader{Rest: []byte{0x80}}
	assert.Zero(t, r.Int(1000))
	assert.Equal(t, io.ErrUnexpectedEOF, r.Err)
}
