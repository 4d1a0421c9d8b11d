package cpu

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAssemblyMatchesItsGoTwin(t *testing.T) {
	if !hasAssembly() {
		t.Skip("this processor runs only the Go twins")
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		var x Vector
		var weights [3]Vector
		for i := range x {
			x[i] = int16(rng.IntN(4095) - 2047)
			for j := range weights {
				weights[j][i] = []int16{int16(rng.Uint32()), -1 << 15, 1<<15 - 1}[rng.IntN(3)]
			}
		}
		twin, step := weights, int16(rng.Uint32())
		require.Equal(t, dotGo(&x, &twin[0], &twin[1], &twin[2]), dot(&x, &weights[0], &weights[1], &weights[2]))
		train(&x, &weights[0], &weights[1], &weights[2], step)
		trainGo(&x, &twin[0], &twin[1], &twin[2], step)
		require.Equal(t, twin, weights)
	}
}
