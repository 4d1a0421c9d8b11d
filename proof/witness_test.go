package proof

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/sample"
	"flexz/lzw"
)

// Theorem 1 is proved in prose only, in docs/theorem.md. These are its two counts.
func TestTheWitnessTakesTheCodesThatTheProofCounts(t *testing.T) {
	for k := 2; k <= 241; k++ {
		if !big.NewInt(int64(k)).ProbablyPrime(0) {
			continue
		}
		text, err := sample.Witness(k)
		require.NoError(t, err)
		r := int(math.Sqrt(float64(k)))
		for parser, want := range map[fp.Parser]int{
			fp.Greedy:   2*k - 1 + (r-1)*(k+2),
			fp.Flexible: 2*k - 1 + (r-1)*(r+6)/2,
		} {
			phrases, err := parser.Parse(text, lzw.Config{})
			require.NoError(t, err)
			assert.Equal(t, want, len(phrases), "%v, k = %d", parser, k)
		}
	}
}
