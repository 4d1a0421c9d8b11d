package fp

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func TestTriePairTakesLinearStepsAndSpace(t *testing.T) {
	const stepsPerByte = 8
	for _, n := range []int{20_000, testenv.Scale(50_000, 200_000)} {
		texts := testenv.Texts(n)
		texts["largest witness"], _ = sample.Witness(239)
		for name, text := range texts {
			for _, kind := range []lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA} {
				dict, err := lzw.New(text, lzw.Config{Kind: kind})
				require.NoError(t, err)
				moves := 0
				p := newPair(Flexible, text, dict, kind, Observer{Phrase: func(Phrase) {}, Step: func(Step) { moves++ }})
				p.parse(0)
				assert.GreaterOrEqual(t, moves, len(text)/2, "%v %s", kind, name)
				assert.LessOrEqual(t, moves+p.reversed.Steps(), stepsPerByte*len(text), "%v %s", kind, name)
				assert.LessOrEqual(t, p.reversed.Len(), 2*p.forward.Len(), "%v %s", kind, name)
			}
		}
	}
}

func TestPhrasesComeOutBeforeTheTextIsRead(t *testing.T) {
	text := sample.Words(1, 10_000)
	read, lag := 0, 0
	require.NoError(t, Flexible.Run(text, lzw.Config{}, Observer{
		Step:   func(s Step) { read = max(read, s.End) },
		Phrase: func(p Phrase) { lag = max(lag, read-p.End) },
	}))
	assert.Equal(t, len(text), read)
	assert.Less(t, lag, 40)
}

func TestBadConfigIsAnError(t *testing.T) {
	for _, config := range []lzw.Config{{Bits: 8}, {Bits: 25}, {Kind: 99}, {Full: 9}, {Growth: -1}, {Window: 1 << 20}, {Kind: lzw.Static}, {Kind: lzw.Custom}} {
		_, err := Flexible.Parse([]byte("a"), config)
		assert.Error(t, err, "%+v", config)
	}
	_, err := Parser(2).Parse(nil, lzw.Config{})
	assert.ErrorContains(t, err, "unknown parser")
}
