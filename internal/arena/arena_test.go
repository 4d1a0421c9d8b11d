package arena

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestZeroedIsZeroAtEverySizeNewOrReused(t *testing.T) {
	var table []uint32
	for _, size := range []int{0, 4, hugeFrom - 4, hugeFrom, hugePage, hugePage + 4, 5 * hugeFrom, 6 * hugeFrom, 400} {
		table = Zeroed(table, size/4)
		require.Len(t, table, size/4)
		require.False(t, slices.ContainsFunc(table, func(v uint32) bool { return v != 0 }), size)
		for i := range table[:cap(table)] {
			table[:cap(table)][i] = 1
		}
	}
}
