package codec

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

// The fallbacks are chosen by the size of a payload that has passed its limit.
func TestAnUnfinishedPayloadIsTheSameOnTwoThreads(t *testing.T) {
	const limit = 3000
	text, r := sample.Words(1, 50_000), levelRecipe(t, 7)
	var c Coder
	_, want := upTo(t, &c, nil, text, r, limit)
	c.SpareThread.Store(true)
	_, got := upTo(t, &c, nil, text, r, limit)
	require.GreaterOrEqual(t, len(want), limit)
	require.True(t, bytes.Equal(want, got), "%d bytes, and %d on two threads", len(want), len(got))
}
