package fields

import (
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
		assert.Equal(t, Reader{Failed: true}, r)
	}
}

func TestACutSectionGivesWhatIsLeft(t *testing.T) {
	r := Reader{Rest: []byte("\x01a\x03bc")}
	assert.Equal(t, "a", string(r.Section(3)))
	assert.False(t, r.Failed)
	assert.Equal(t, "bc", string(r.Section(3)))
	assert.True(t, r.Failed)
}
