package reversetrie_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
	"flexz/reversetrie"
	"flexz/trie"
)

func TestContractFindsTheLongestSuffixThatIsAPhrase(t *testing.T) {
	for name, text := range testenv.Texts(2000) {
		rng, forward := rand.New(rand.NewPCG(1, 1)), trie.New()
		reversed, phrases := reversetrie.New(forward, text), map[string]trie.Node{"": trie.Root}
		for range 150 {
			start, n := rng.IntN(len(text)-50), trie.Root
			for end, last := start+1, start+rng.IntN(50); end <= last; end++ {
				n = forward.Insert(n, text[end-1])
				reversed.Insert(n, end)
				phrases[string(text[start:end])] = n
			}
		}
		for phrase, n := range phrases {
			suffix := phrase[min(1, len(phrase)):]
			for suffix != "" && phrases[suffix] == trie.Root {
				suffix = suffix[1:]
			}
			require.Equal(t, phrases[suffix], reversed.Contract(n), "%s %q", name, phrase)
		}
		assert.LessOrEqual(t, reversed.Len(), 2*len(phrases), name)
	}
}
