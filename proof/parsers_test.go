// Package proof holds the Go parsers to the functions of Statements.v, which Coq runs.
package proof

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/passes"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// textsForBoth returns every text over a and b of up to longest letters, and then the
// others. Coq gets the same as lists, and makes the short ones itself: it reads slowly.
func textsForBoth(longest int, others [][]byte) (texts [][]byte, lists []string) {
	for length := range longest + 1 {
		for index := range 1 << length {
			text := make([]byte, length)
			sample.Nth(text, []byte("ab"), index)
			texts = append(texts, text)
		}
		lists = append(lists, fmt.Sprintf("(every_text %d)", length))
	}
	for _, text := range others {
		lists = append(lists, fmt.Sprintf("[map Byte.to_N %s]", coqList("x%02x", text)))
	}
	return append(texts, others...), lists
}

// longerTexts returns seeded random texts, and the kinds that trouble a parser.
func longerTexts(seeds, length int) (texts [][]byte) {
	for seed := range seeds {
		texts = append(texts, sample.Random(uint64(seed), length-seed, 2+seed%3))
	}
	for _, text := range testenv.Texts(length) {
		texts = append(texts, text)
	}
	return texts
}

// requireCuts checks every way in which Go parses greedily, or flexibly.
func requireCuts(t *testing.T, want []int, parser fp.Parser, text []byte, config lzw.Config) {
	t.Helper()
	cuts := []int{}
	observer := fp.Observer{Phrase: func(p fp.Phrase) { cuts = append(cuts, p.End) }}
	require.NoError(t, parser.Run(text, config, observer))
	require.Equal(t, want, cuts, "%v %v on %q", parser, config.Kind, text)

	cuts = cuts[:0]
	depth := map[fp.Parser]int{fp.Greedy: 0, fp.Flexible: 1}[parser]
	require.NoError(t, fp.Lookahead(depth, text, config, observer))
	require.Equal(t, want, cuts, "lookahead %d, %v on %q", depth, config.Kind, text)

	if config.Kind != lzw.LZW {
		return
	}
	// Run leaves texts as short as these to the trie pair.
	cuts = cuts[:0]
	require.True(t, new(passes.Parser).Run(text, lzw.Config{}, parser == fp.Greedy, func(some []passes.Cut) bool {
		for _, c := range some {
			cuts = append(cuts, int(c.End))
		}
		return true
	}))
	require.Equal(t, want, cuts, "%v in passes on %q", parser, text)
}

func TestLZWIsCutAsTheProvedFunctionsCutIt(t *testing.T) {
	t.Parallel()
	texts, lists := textsForBoth(testenv.Scale(9, 12), longerTexts(testenv.Scale(6, 18), testenv.Scale(50, 100)))
	proved := evaluate[[2][]int](t, `fun text =>
		map (fun parser => numbers (parser (List.length text) (lzw text))) [greedy; flexible]`, lists...)
	require.Len(t, proved, len(texts))
	for i, text := range texts {
		requireCuts(t, proved[i][0], fp.Greedy, text, lzw.Config{})
		requireCuts(t, proved[i][1], fp.Flexible, text, lzw.Config{})
	}
}

func TestTheTriePairMovesAsTheProvedWindowDoes(t *testing.T) {
	t.Parallel()
	const extend, contract, cut = 0, 1, 2
	texts, lists := textsForBoth(8, longerTexts(6, testenv.Scale(50, 500)))
	// Only the first cut, at 0, ends no phrase.
	proved := evaluate[[][]int](t, `fun text => let n := List.length text in
		flat_map (fun step => match step with
			| Extend a b => [numbers [0; a; b]]
			| Contract a b => [numbers [1; a; b]]
			| Cut 0 => []
			| Cut a => [numbers [2; a]]
		end) (slide n (lzw text) (3 * n + 1) 0 0 0)`, lists...)
	require.Len(t, proved, len(texts))
	for i, text := range texts {
		steps := [][]int{}
		require.NoError(t, fp.Flexible.Run(text, lzw.Config{}, fp.Observer{
			Phrase: func(p fp.Phrase) { steps = append(steps, []int{cut, p.End}) },
			Step: func(s fp.Step) {
				kind := extend
				if s.Contract {
					kind = contract
				}
				steps = append(steps, []int{kind, s.Start, s.End})
			},
		}))
		require.Equal(t, proved[i], steps, "%q", text)
	}
}

// Coq has no model of these dictionaries, so it is told which phrases Go finds usable.
func TestOtherDictionariesAreCutAsTheProvedFunctionsCutThem(t *testing.T) {
	t.Parallel()
	type trial struct {
		text   []byte
		config lzw.Config
	}
	var trials []trial
	var tables []string
	for _, kind := range []lzw.Kind{lzw.LZAP, lzw.LZY, lzw.LZMW, lzw.LZ77, lzw.Triples, lzw.Semistatic} {
		for _, text := range longerTexts(6, testenv.Scale(20, 60)) {
			config := lzw.Config{Kind: kind}
			dict, err := lzw.New(text, config)
			require.NoError(t, err)
			var rows []string
			for start := range text {
				var ends []int
				dict.Matches(start, func(end int) { ends = append(ends, end) })
				rows = append(rows, coqList("%d", ends))
			}
			trials, tables = append(trials, trial{text, config}), append(tables, "["+coqList("%s", rows)+"]")
		}
	}
	proved := evaluate[[2][]int](t, `fun table =>
		let usable a b := existsb (N.eqb (N.of_nat b)) (nth a table []) in
		map (fun parser => numbers (parser (List.length table) usable)) [greedy; flexible]`, tables...)
	for i, trial := range trials {
		requireCuts(t, proved[i][0], fp.Greedy, trial.text, trial.config)
		requireCuts(t, proved[i][1], fp.Flexible, trial.text, trial.config)
	}
}
