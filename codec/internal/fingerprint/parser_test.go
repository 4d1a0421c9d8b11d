package fingerprint

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/cpu"
	"flexz/internal/modular"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
	"flexz/trie"
)

// Weak bases force collisions. Under 1 all anagrams share a fingerprint, and
// every phrase falls in one filter word and one run of slots; under the other,
// long phrases still spread out but permutations collide.
var weakBases = []uint64{1, 1<<63 + 1<<40 + 1}

func (p *Parser) all(text []byte, config lzw.Config, cuts Cuts) (phrases []Phrase) {
	p.Parse(text, config, cuts, func(batch []Phrase) bool {
		phrases = append(phrases, batch...)
		return true
	})
	return phrases
}

func byTriePair(t *testing.T, text []byte, config lzw.Config, parser fp.Parser) (phrases []Phrase) {
	require.NoError(t, parser.Run(text, config, fp.Observer{Phrase: func(p fp.Phrase) {
		phrases = append(phrases, Phrase{uint32(p.End - p.Start), uint32(p.Code.Value), uint32(p.Code.Range)})
	}}))
	return phrases
}

func matchTriePair(t *testing.T, p *Parser, text []byte, config lzw.Config) {
	config.Kind = lzw.FPAP
	for cuts, parser := range map[Cuts]fp.Parser{Flexible: fp.Flexible, Greedy: fp.Greedy} {
		require.Equal(t, byTriePair(t, text, config, parser), p.all(text, config, cuts), "%v %+v base %x", parser, config, p.base)
	}
}

var configs = []lzw.Config{
	{}, {Growth: 1}, {Growth: 4, Bits: 12}, {Bits: 9}, {Bits: 9, Full: lzw.Freeze}, {Bits: 10, Growth: 3, Full: lzw.Adaptive},
}

func TestMatchesTheTriePair(t *testing.T) {
	var reused Parser
	for name, text := range testenv.Texts(testenv.Scale(8000, 40_000)) {
		t.Run(name, func(t *testing.T) {
			for _, config := range configs {
				matchTriePair(t, &reused, text, config)
			}
		})
	}
}

func TestGuessMatchesItsGoTwin(t *testing.T) {
	if cpu.Portable {
		t.Skip("this processor runs only the Go twins")
	}
	for _, base := range append(weakBases, defaultBase) {
		for name, text := range testenv.Texts(testenv.Scale(300, 700)) {
			p := Parser{base: base}
			p.all(text, lzw.Config{Kind: lzw.FPAP}, Flexible)
			p.text = text
			for last := range text {
				first := last - last%11
				require.Equal(t, p.guessGo(first, last), p.guess(first, last), name)
			}
		}
	}
}

func TestMatchesTheTriePairUnderForcedCollisions(t *testing.T) {
	for _, base := range weakBases {
		p := Parser{base: base, inverse: modular.Inverse(base), text: []byte("abbaba")}
		sum := func(start int) uint64 {
			return p.lengthen(p.lengthen(p.lengthen(p.lengthen(match{start, start, 0})))).sum
		}
		if base == 1 {
			require.Equal(t, sum(0), sum(2), "abba and baba should collide")
		}
		for _, text := range testenv.Texts(testenv.Scale(300, 520)) {
			for _, config := range configs {
				matchTriePair(t, &p, text, config)
			}
		}
	}
}

func TestMatchesTheTriePairOnEveryShortString(t *testing.T) {
	for _, base := range []uint64{defaultBase, 1} {
		p := Parser{base: base}
		for length := range 12 {
			text := make([]byte, length)
			for i := range 1 << length {
				sample.Nth(text, []byte("a\x00"), i)
				matchTriePair(t, &p, text, lzw.Config{})
			}
		}
	}
}

func TestMatchesTheTriePairOnTheCorpus(t *testing.T) {
	for _, name := range []string{"calgary/news", "calgary/pic", "calgary/obj2"} {
		text := testenv.Corpus(t, name)
		matchTriePair(t, new(Parser), text, lzw.Config{})
		matchTriePair(t, new(Parser), text, lzw.Config{Bits: 15, Growth: 4, Full: lzw.Adaptive})
	}
}

// pricedByBruteForce walks the reference dictionary from every candidate cut.
func pricedByBruteForce(t *testing.T, text []byte) (lengths []uint32) {
	dict, err := lzw.New(text, lzw.Config{Kind: lzw.FPAP})
	require.NoError(t, err)
	reach := func(start int) int {
		end := start
		for n := trie.Root; end < len(text); end++ {
			dict.ReadTo(end + 1)
			if n = dict.Trie().Extend(n, text[end]); !dict.Usable(n, start) {
				break
			}
		}
		return end
	}
	for start := 0; start < len(text); {
		dict.Cut(start)
		limit := reach(start)
		cut, best := limit, 0
		for x := limit; x > start && limit < len(text); x-- {
			score := 2 * reach(x)
			if isBreak(text[x-1]) && reach(x) > limit {
				score += 2*pricedSlack + 1
			}
			if score > best {
				cut, best = x, score
			}
		}
		lengths, start = append(lengths, uint32(cut-start)), cut
	}
	return lengths
}

func TestPricedCutsFollowTheirDefinition(t *testing.T) {
	text, config := sample.Words(9, testenv.Scale(500, 900)), lzw.Config{Kind: lzw.FPAP}
	for _, base := range append(weakBases, defaultBase) {
		t.Run(fmt.Sprintf("%x", base), func(t *testing.T) {
			p := Parser{base: base}
			var lengths []uint32
			for _, phrase := range p.all(text, config, Priced) {
				lengths = append(lengths, phrase.Length)
			}
			assert.Equal(t, pricedByBruteForce(t, text), lengths)
			assert.NotEqual(t, p.all(text, config, Flexible), p.all(text, config, Priced))
		})
	}
}

func TestAllocatesNothingOnceWarm(t *testing.T) {
	var p Parser
	text := sample.Words(1, 100_000)
	assert.Zero(t, testing.AllocsPerRun(10, func() { // the mean is rounded down, which hides the runtime's own few
		p.Parse(text, lzw.Config{Kind: lzw.FPAP, Bits: 14}, Priced, func([]Phrase) bool { return true })
	}))
}
