package bitio

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPhasedCodesAreCompleteAndDecode(t *testing.T) {
	for limit := uint32(1); limit < 300; limit++ {
		w := NewWriter(nil)
		for value := range limit {
			w.WritePhased(value, limit)
		}
		r := NewReader(w.Bytes())
		for value := range limit {
			require.Equal(t, value, r.ReadPhased(limit))
		}
		k := uint32(bits.Len32(limit) - 1)
		require.EqualValues(t, limit*(k+1)-(2<<k-limit), r.pos)
		require.Zero(t, r.Unread())
		r.ReadPhased(1 << 9)
		require.Equal(t, -1, r.Unread())
	}
}
