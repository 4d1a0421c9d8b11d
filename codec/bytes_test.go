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

func TestTheFrontOfAPayloadGivesTheFrontOfAMixedText(t *testing.T) {
	t.Parallel()
	var text []byte
	for seed := range uint64(5) {
		text = slices.Concat(text, sample.Log(seed, 1<<15), sample.Random(seed, 1<<15, 256))
	}
	m, payload := wholeBy(t, new(Coder), text, levelRecipe(t, 7))
	for _, tenths := range []int{5, 9} {
		assert.Greater(t, requireStart(t, new(Coder), text, payload, m, len(payload)/10*(10-tenths)), len(text)/10*(tenths-3))
	}
}

func TestAVeryRepetitiveTextFallsBackOnLZFG(t *testing.T) {
	text := sample.Fibonacci(300_000)
	assert.LessOrEqual(t, len(whole(t, text, levelRecipe(t, 9))), len(whole(t, text, levelRecipe(t, 5))))
}
