package bench

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func TestLRUSpaceFollowsTheDictionaryNotTheText(t *testing.T) {
	t.Parallel()
	const codes = 512
	text := sample.Words(1, 40_000)
	for _, kind := range []lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP, lzw.LZAP, lzw.LZY, lzw.LZMW} {
		config, mostNodes := lzw.Config{Kind: kind, Bits: 9, Full: lzw.LRU}, 2*codes
		if kind == lzw.LZMW { // its trie also holds the prefixes that are no phrases
			mostNodes *= 2
		}
		small := func(dict *lzw.Dictionary) {
			assert.Less(t, dict.Trie().Len(), mostNodes, kind)
			assert.Less(t, dict.Entries(), 2*codes, kind)
			assert.Greater(t, dict.Pruned(), 10*codes, kind)
		}
		var work fp.Work
		require.NoError(t, fp.Flexible.Run(text, config, fp.Observer{Stretch: small, Work: &work}))
		require.NoError(t, fp.Greedy.Run(text, config, fp.Observer{Stretch: small}))
		require.NoError(t, fp.Lookahead(2, text, config, fp.Observer{Stretch: small}))
		assert.LessOrEqual(t, work.ReversedNodes, 2*work.Nodes, kind)

		decoder, err := lzw.NewDecoder(make([]byte, len(text)), config)
		require.NoError(t, err)
		for _, p := range parse(t, fp.Flexible, text, config) {
			require.NoError(t, decoder.Decode(p.Code))
		}
		small(decoder.Dictionary())
		checkMinimum(t, text, config)
	}
}

func TestLRUOnPaper1(t *testing.T) {
	v, err := Verify(testenv.Corpus(t, "calgary/paper1"), lzw.Config{Bits: 9, Full: lzw.LRU})
	require.NoError(t, err)
	assert.Less(t, v.Work.Nodes, 512*3/2)
	assert.Less(t, v.Work.ReversedNodes, 2*512)
	assert.Equal(t, v.Minimum, v.Flexible)
}

func TestATraceKeepsThePhrasesThatArePruned(t *testing.T) {
	text, config := sample.Random(1, 500, 2), lzw.Config{Start: "ab", Bits: 3, Full: lzw.LRU}
	unpruned, err := lzw.New(text, config)
	require.NoError(t, err)
	unpruned.ReadTo(len(text))
	want := appendAdditions(nil, unpruned, 0)
	require.Greater(t, len(want), 100)

	trace, err := TraceParse(text, config)
	require.NoError(t, err)
	assert.Equal(t, want, trace.Flexible.Added)
	steps, err := TraceDecode(text, config, fp.Flexible)
	require.NoError(t, err)
	var decoded []Addition
	for _, step := range steps {
		decoded = append(decoded, step.Added...)
	}
	assert.Equal(t, want, decoded)
}

func TestPruningLeavesEveryParseAtItsMinimum(t *testing.T) {
	t.Parallel()
	for _, config := range everyDictionary() {
		if neverFills(config.Kind) || config.Kind == lzw.LZFG {
			continue
		}
		for seed := range testenv.Scale(24, 150) {
			config.Start, config.Bits, config.Full = "abc"[:1+seed%3], 2+seed%4, lzw.LRU
			checkMinimum(t, sample.Random(uint64(seed), 300, len(config.Start)), config)
		}
	}
}
