package peers

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

func TestAFailedRoundTripIsAnError(t *testing.T) {
	testenv.Need(t, "tr")
	_, err := Race("peers.go", []Tool{{"lossy", "tr", []string{"a", "b"}, []string{"b", "a"}}}, 1, func(int, int) {})
	assert.ErrorContains(t, err, "lossy: the round trip gave other bytes")
}

func TestAPeakBelowOurOwnIsMarkedAsABound(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux hands its peak on to a child")
	}
	testenv.Need(t, "cat")
	results, err := Race("peers.go", []Tool{{Name: "copy", Program: "cat"}}, 2, func(int, int) {})
	require.NoError(t, err)
	assert.Positive(t, results[0].Compress.Memory)
	assert.True(t, results[0].Compress.MemoryIsBound)
}
