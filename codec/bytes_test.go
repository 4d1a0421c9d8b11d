package codec

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/partition"
	"flexz/internal/sample"
)

// The model takes a hundred times as long for a byte as the rest, so this is a test of time.
func TestTheModelSpellsNoBlankAndNothingCompressed(t *testing.T) {
	t.Parallel()
	log := sample.Log(1, 20_000)
	text := slices.Concat(log, make([]byte, 1<<20), sample.Random(1, 150_000, 230), bytes.Repeat([]byte{0xFF}, 1<<20), log)
	var c Coder
	m, payload := wholeBy(t, &c, text, levelRecipe(t, 9))
	require.Equal(t, mixedBytes, m.number())
	assert.Less(t, len(tablesOf[partition.Partition](&c).Modelled), len(log)+1000)
	decoded := make([]byte, len(text))
	require.NoError(t, c.Decode(decoded, payload, m))
	require.True(t, bytes.Equal(text, decoded))
	requireStarts(t, text, payload, m)
}
