package bench

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/bench/internal/minimum"
	"flexz/fp"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// parse returns the phrases of text, having checked that they decode to it.
func parse(t *testing.T, p fp.Parser, text []byte, config lzw.Config) []fp.Phrase {
	phrases, err := p.Parse(text, config)
	require.NoError(t, err)
	return decodable(t, phrases, text, config)
}

func decodable(t *testing.T, phrases []fp.Phrase, text []byte, config lzw.Config) []fp.Phrase {
	decoded := make([]byte, len(text))
	decoder, err := lzw.NewDecoder(decoded, config.For(text))
	require.NoError(t, err)
	for _, phrase := range phrases {
		codes := decoder.Range()
		if err := decoder.Decode(phrase.Code); err != nil || codes != phrase.Code.Range || decoder.Len() != phrase.End {
			t.Fatalf("%v %+v: decoder has range %d, length %d, error %v on %.40q", config.Kind, phrase, codes, decoder.Len(), err, text)
		}
	}
	require.True(t, string(text) == string(decoded), "%v decodes wrongly: %.40q", config.Kind, text)
	return phrases
}

func shortestPath(text []byte, config lzw.Config, phrases []fp.Phrase) minimum.Result {
	var cuts []int
	for _, phrase := range phrases {
		cuts = append(cuts, phrase.End)
	}
	return minimum.Solve(text, specOf(config.For(text), cuts))
}

// checkMinimum holds flexible parsing to the shortest path, and reports whether
// greedy is beaten.
func checkMinimum(t *testing.T, text []byte, config lzw.Config) bool {
	greedy, flexible := parse(t, fp.Greedy, text, config), parse(t, fp.Flexible, text, config)
	path := shortestPath(text, config, flexible)
	switch config.Kind {
	case lzw.LZMW:
		require.LessOrEqual(t, path.Fewest(), min(len(flexible), len(greedy)))
	case lzw.FPAP, lzw.LZFG:
		require.Empty(t, path.Orphan)
		require.LessOrEqual(t, path.Fewest(), len(flexible))
	default:
		require.Empty(t, path.Orphan)
		require.Equal(t, path.Fewest(), len(flexible), "%.40q", text)
	}
	return len(greedy) > len(flexible)
}

func everyDictionary() []lzw.Config {
	return []lzw.Config{
		{Kind: lzw.LZW}, {Kind: lzw.LZ78}, {Kind: lzw.FPA}, {Kind: lzw.FPAP}, {Kind: lzw.FPAP, Growth: 2},
		{Kind: lzw.LZFG}, {Kind: lzw.LZAP}, {Kind: lzw.LZY}, {Kind: lzw.LZMW}, {Kind: lzw.LZ77, Window: 7}, {Kind: lzw.LZ77, Window: 300},
		{Kind: lzw.Triples, Window: 7}, {Kind: lzw.Triples, Window: 300}, {Kind: lzw.Semistatic},
		{Kind: lzw.LZ77, Window: 40, Longest: 3}, {Kind: lzw.Triples, Window: 40, Longest: 1},
		{Kind: lzw.Static, Words: []string{"ab", "baaa", "abc", "bbab", "ne ta"}},
	}
}

func eachString(alphabet string, length int, visit func(text []byte)) {
	count := 1
	for range length {
		count *= len(alphabet)
	}
	text := make([]byte, length)
	for i := range count {
		sample.Nth(text, []byte(alphabet), i)
		visit(text)
	}
}

func TestFlexibleIsTheMinimumOnEveryShortString(t *testing.T) {
	for _, config := range everyDictionary() {
		t.Run(config.Kind.String(), func(t *testing.T) {
			t.Parallel()
			for alphabet, longest := range map[string]int{"ab": testenv.Scale(8, 11), "abc": testenv.Scale(4, 7)} {
				for length := range longest + 1 {
					eachString(alphabet, length, func(text []byte) { checkMinimum(t, text, config) })
				}
			}
		})
	}
}

func TestFlexibleIsTheMinimumOnStructuredTexts(t *testing.T) {
	bounds := []lzw.Config{{}, {Bits: 9}, {Bits: 9, Full: lzw.Freeze}, {Bits: 9, Full: lzw.Adaptive}, {Bits: 9, Full: lzw.LRU}, {Bits: 10}}
	texts := testenv.Texts(testenv.Scale(900, 2500))
	for _, config := range everyDictionary() {
		for _, bound := range bounds {
			config.Bits, config.Full = bound.Bits, bound.Full
			for name, text := range texts {
				t.Run(fmt.Sprint(config.Kind, config.Bits, config.Full, name), func(t *testing.T) { checkMinimum(t, text, config) })
			}
		}
	}
}

func TestPhrasesStopAtTheLengthLimit(t *testing.T) {
	for _, kind := range []lzw.Kind{lzw.FPAP, lzw.LZAP, lzw.LZY, lzw.LZMW} {
		text, config := make([]byte, 70_000), lzw.Config{Kind: kind}
		checkMinimum(t, text, config)
		longest := 0
		for _, phrase := range parse(t, fp.Flexible, text, config) {
			longest = max(longest, phrase.End-phrase.Start)
		}
		assert.InDelta(t, lzw.MaxPhrase-1000, longest, 1000, kind)
	}
}

func TestGreedyLZFGTakesTheLongestPhraseFromTheLatestCut(t *testing.T) {
	for name, text := range testenv.Texts(5000) {
		for _, bits := range []int{0, 9} {
			phrases := parse(t, fp.Greedy, text, lzw.Config{Kind: lzw.LZFG, Bits: bits})
			for i, p := range phrases {
				length, distance := 1, 0
				for back := 1; back <= i && (bits == 0 || back <= 1<<bits); back++ {
					n := 0
					for p.Start+n < len(text) && text[p.Start+n] == text[phrases[i-back].Start+n] {
						n++
					}
					if n > length {
						length, distance = n, back
					}
				}
				require.Equal(t, []int{length, distance}, []int{p.End - p.Start, p.Code.Distance}, "%s, phrase %d", name, i)
			}
		}
	}
}

func TestSuffixClosedDictionariesLetGreedyTie(t *testing.T) {
	for _, config := range []lzw.Config{{Kind: lzw.LZY}, {Kind: lzw.LZ77, Window: 100}, {Kind: lzw.Triples, Window: 100}} {
		for name, text := range testenv.Texts(testenv.Scale(1000, 3000)) {
			assert.False(t, checkMinimum(t, text, config), "%v %s", config.Kind, name)
		}
	}
}

func TestLZMWBreaksTheTheorem(t *testing.T) {
	text, config := []byte("aaaababaabaab"), lzw.Config{Kind: lzw.LZMW}
	path := shortestPath(text, config, nil)
	assert.Len(t, parse(t, fp.Flexible, text, config), 9)
	assert.Equal(t, 8, path.Fewest())
	assert.NotEmpty(t, path.Orphan)
}

func TestHowOftenGreedyLZWIsBeaten(t *testing.T) {
	for length, want := range map[int]int{7: 0, 8: 6, 9: 14, 10: 32, 11: 154, 12: 182} {
		beaten := 0
		eachString("ab", length, func(text []byte) {
			if checkMinimum(t, text, lzw.Config{}) {
				beaten++
			}
		})
		assert.Equal(t, want, beaten, "length %d", length)
	}
}

// counts returns the greedy and flexible counts for LZW and then for LZ78.
func counts(t *testing.T, text []byte) []int {
	var counts []int
	for _, kind := range []lzw.Kind{lzw.LZW, lzw.LZ78} {
		for _, p := range []fp.Parser{fp.Greedy, fp.Flexible} {
			counts = append(counts, len(parse(t, p, text, lzw.Config{Kind: kind})))
		}
	}
	return counts
}

func TestWorkedValues(t *testing.T) {
	for _, c := range []struct {
		text          string
		counts, codes []int
	}{
		{"aaabaaab", []int{6, 5, 5, 5}, []int{97, 256, 98, 256, 97, 98}},
		{"abababaabaabaaab", []int{8, 7, 8, 7}, []int{97, 98, 256, 258, 259, 257, 97, 256}},
		{"BOBAS_BOBEK_BOBCIO", []int{15, 15, 13, 13}, []int{66, 79, 66, 65, 83, 95, 256, 66, 69, 75, 261, 257, 67, 73, 79}},
		{"\xc1\xe0\xed\xc1\xe0\xed\xe0\xed\xe0\xed\xe0#", []int{8, 8, 7, 7}, []int{193, 224, 237, 256, 237, 257, 261, 35}},
		{
			"\x8c\xa0\xac\xa0 \xac\xeb\xab\xa0 \xe0\xa0\xac\xe3. \x90\xa0\xac\xe3 \xac\xeb\xab\xa0 \xac\xa0\xac\xa0.", []int{22, 22, 19, 18},
			[]int{140, 160, 172, 160, 32, 172, 235, 171, 259, 224, 257, 227, 46, 32, 144, 266, 260, 262, 259, 258, 258, 46},
		},
	} {
		assert.Equal(t, c.counts, counts(t, []byte(c.text)), "%q", c.text)
		var codes []int
		for _, phrase := range parse(t, fp.Greedy, []byte(c.text), lzw.Config{}) {
			codes = append(codes, phrase.Code.Value)
		}
		assert.Equal(t, c.codes, codes, "%q", c.text)
	}
}

func TestWitness(t *testing.T) {
	for k, want := range map[int][]int{
		11: {105, 47, 30}, 29: {737, 181, 79}, 53: {2562, 435, 144},
		101: {9723, 1128, 273}, 211: {41606, 3190, 551}, 239: {53817, 3851, 624},
	} {
		text, err := sample.Witness(k)
		require.NoError(t, err)
		assert.Equal(t, want, append([]int{len(text)}, counts(t, text)[:2]...), "k = %d", k)
	}
}

func TestCorpusCodeCounts(t *testing.T) {
	testenv.Slow(t)
	for _, row := range testenv.Expected(t, "code-counts.tsv") {
		got := counts(t, testenv.Corpus(t, row["file"]))
		for i, column := range []string{"lzw_greedy", "lzw_minimum", "lz78_greedy", "lz78_minimum"} {
			assert.Equal(t, row[column], strconv.Itoa(got[i]), "%s %s", row["file"], column)
		}
	}
}
