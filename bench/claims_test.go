package bench

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func TestMoreLookaheadGainsNothingWhereTheTheoremHolds(t *testing.T) {
	t.Parallel()
	for _, config := range everyDictionary() {
		for _, config.Bits = range []int{0, 9} {
			for name, text := range testenv.Texts(testenv.Scale(500, 900)) {
				for depth := range 4 {
					var phrases []fp.Phrase
					require.NoError(t, fp.Lookahead(depth, text, config, fp.Observer{Phrase: func(p fp.Phrase) { phrases = append(phrases, p) }}))
					decodable(t, phrases, text, config)
					if depth == 0 || !followsOutput(config) && (depth == 1 || config.Kind != lzw.LZMW) {
						want := parse(t, []fp.Parser{fp.Greedy, fp.Flexible}[min(depth, 1)], text, config)
						require.Len(t, phrases, len(want), "%v, %s, depth %d", config, name, depth)
					}
				}
			}
		}
	}
	counts, err := CountLookahead([]byte("aaaababaabaab"), lzw.Config{Kind: lzw.LZMW}, 3)
	require.NoError(t, err)
	assert.Equal(t, []int{9, 9, 8, 8}, counts)
}

func TestStepsAndNodesAreLinearAndNaiveProbesAreNot(t *testing.T) {
	for name, text := range testenv.Texts(1 << 15) {
		points, err := MeasureScaling(text, lzw.Config{})
		require.NoError(t, err)
		require.Len(t, points, 6)
		for _, p := range points {
			assert.Less(t, p.Steps(), int64(8*p.Bytes), name)
			assert.GreaterOrEqual(t, p.Extend, int64(p.Bytes), name)
			assert.Positive(t, min(p.Contract, p.Insert), name)
			assert.Equal(t, p.Phrases+1, p.Nodes, name)
			assert.InDelta(t, 1.5*float64(p.Nodes), p.ReversedNodes, 0.5*float64(p.Nodes), name)
		}
		if first, last := points[0], points[5]; name == "run" {
			assert.Greater(t, last.NaiveProbes/32, 5*first.NaiveProbes)
			assert.InDelta(t, 2*256, last.Delay, 10, "two phrases")
		}
	}
}

func TestFlexibleReachesAsFarAsAnyParseWithEachCode(t *testing.T) {
	text := sample.Random(1, 2000, 2)
	trace, err := TraceParse(text, lzw.Config{})
	require.NoError(t, err)
	path := shortestPath(text, lzw.Config{}, nil)
	for i, p := range trace.Flexible.Phrases {
		beyond, _ := slices.BinarySearch(path.Codes, int32(i+2))
		require.Equal(t, beyond-1, p.Reach)
		require.LessOrEqual(t, trace.Greedy.Phrases[i].Reach, p.Reach)
	}
}

func TestEveryParseIsSearchedOnShortTextsOnly(t *testing.T) {
	v, err := Verify([]byte("abaabbabb"), lzw.Config{Kind: lzw.FPAP})
	require.NoError(t, err)
	assert.Equal(t, []int{7, 6}, []int{v.Flexible, v.Minimum})
	assert.False(t, v.Hindsight)
	assert.Len(t, v.Behind.MinimumCuts, 6)
	for size, want := range map[int]bool{SearchLimit: false, SearchLimit + 1: true} {
		v, err = Verify(sample.Random(1, size, 2), lzw.Config{Kind: lzw.FPA})
		require.NoError(t, err)
		assert.Equal(t, want, v.Hindsight)
	}
}

func TestFewLettersAndFewBits(t *testing.T) {
	t.Parallel()
	var codes []int
	for _, p := range parse(t, fp.Flexible, []byte("aaabaaab"), lzw.Config{Start: "ab"}) {
		codes = append(codes, p.Code.Value)
	}
	assert.Equal(t, []int{0, 2, 1, 0, 3}, codes)
	_, err := Verify([]byte("abc"), lzw.Config{Start: "ab"})
	require.ErrorContains(t, err, `byte 2 is "c"`)
	require.ErrorContains(t, lzw.Config{Start: "abcd", Bits: 2}.Validate(), "3 to 24")
	require.ErrorContains(t, lzw.Config{Start: "aba"}.Validate(), "must all differ")

	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range testenv.Scale(400, 2000) {
		config := everyDictionary()[rng.IntN(len(everyDictionary()))]
		config.Start, config.Bits, config.Full = "cba"[rng.IntN(3):], 2+rng.IntN(3), lzw.Policy(rng.IntN(4))
		text := sample.Random(uint64(trial), []int{rng.IntN(16), 30 + rng.IntN(300)}[trial%2], len(config.Start))
		v, err := Verify(text, config)
		require.NoError(t, err)
		require.False(t, v.Applies && v.Behind != nil, "%+v on %s", config, text)
		require.False(t, !v.Hindsight && v.Greedy < v.Minimum, "%+v on %s", config, text)
		if _, err = Compare(text, config, Coder(trial/2%5)); err == nil {
			var phrases []fp.Phrase
			err = fp.Lookahead(2, text, config, fp.Observer{Phrase: func(p fp.Phrase) { phrases = append(phrases, p) }})
			decodable(t, phrases, text, config)
		}
		require.NoError(t, err, "%+v on %s", config, text)
	}
}

func TestASemistaticWordListIsPaidFor(t *testing.T) {
	text := sample.Words(1, 50_000)
	config := lzw.Config{Kind: lzw.Semistatic, Bits: 11}
	chosen, err := Compare(text, config, Fixed)
	require.NoError(t, err)
	words := config.For(text).Words
	given, err := Compare(text, lzw.Config{Kind: lzw.Static, Words: words}, Fixed)
	require.NoError(t, err)
	assert.Equal(t, given.Flexible.Codes, chosen.Flexible.Codes)
	assert.InDelta(t, given.Flexible.Codes*11/8, given.Flexible.Bytes, 50)
	assert.Greater(t, chosen.Flexible.Bytes, given.Flexible.Bytes+3*len(words))
	assert.Less(t, chosen.Flexible.Bytes, len(text)*2/3)
}

func TestTheDecoderMeetsACodeEarly(t *testing.T) {
	steps, err := TraceDecode([]byte("aaabaaab"), lzw.Config{Start: "ab"}, fp.Flexible)
	require.NoError(t, err)
	var early []int
	text := ""
	for _, step := range steps {
		if text += step.Text; step.Early {
			early = append(early, step.Code)
		}
	}
	assert.Equal(t, "aaabaaab", text)
	assert.Equal(t, []int{2}, early)
	assert.Equal(t, []Addition{{1, 2, "aa"}}, steps[1].Added)
}
