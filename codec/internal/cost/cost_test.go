package cost

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLogIsClose(t *testing.T) {
	for n := uint32(1); n < 1<<31; n += n/50 + 1 {
		assert.InDelta(t, Bit*math.Log2(float64(n)), Log(n), 1.3, n)
	}
}

func TestEntropy(t *testing.T) {
	assert.Equal(t, 14*Bit, Entropy([]uint32{4, 0, 2, 1, 1}))
	assert.Zero(t, Entropy([]uint32{0, 9}))
	assert.Zero(t, Entropy(nil))
}
