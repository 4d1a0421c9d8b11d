package lab

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/sample"
	"flexz/lzw"
)

func TestWindowsGiveTheCodesOfTheWholeText(t *testing.T) {
	const window = 2*lzw.MaxPhrase + 30_000
	text := slices.Concat(sample.Log(1, 40_000), sample.Random(1, 20_000, 200), sample.Words(1, window))
	for config, finishes := range map[*lzw.Config]bool{
		{Kind: lzw.FPAP, Bits: 10}:                     true,
		{Kind: lzw.FPAP, Bits: 10, Full: lzw.Adaptive}: false,
		{Kind: lzw.FPAP, Bits: 16}:                     false,
	} {
		for _, parser := range []fp.Parser{fp.Greedy, fp.Flexible} {
			var want, got []lzw.Code
			require.NoError(t, parser.Run(text, *config, fp.Observer{Phrase: func(p fp.Phrase) { want = append(want, p.Code) }}))
			rest := runInWindows(text, *config, parser, window, func(c lzw.Code) { got = append(got, c) })
			require.True(t, len(rest) == 0 || !finishes)
			require.NoError(t, parser.Run(rest, *config, fp.Observer{Phrase: func(p fp.Phrase) { got = append(got, p.Code) }}))
			require.True(t, slices.Equal(want, got), "%v %+v", parser, config)
		}
	}
}
