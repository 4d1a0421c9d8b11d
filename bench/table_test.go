package bench

import (
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/bench/internal/minimum"
	"flexz/fp"
	"flexz/internal/testenv"
)

func TestAFrozenTableIsCutIntoTheFewestPhrases(t *testing.T) {
	for name, text := range testenv.Texts(4000) {
		table := fp.NewTable(text)
		for _, grown := range []int{1500, 200} {
			table.Reset()
			var words []string
			for m := table.Longest(0); m.End < grown; m = table.Longest(m.End) {
				table.Add(m)
				words = append(words, string(text[m.Start:m.End+1]))
			}
			count := 1
			for m := table.Longest(0); m.End < len(text); m = table.Farthest(m) {
				count++
			}
			require.Equal(t, minimum.Solve(text, minimum.Spec{Dict: "static", Words: words}).Fewest(), count, name)
		}
	}
}
