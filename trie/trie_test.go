package trie_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/trie"
)

func TestAgreesWithAMapOfStrings(t *testing.T) {
	tr := trie.New()
	for _, letters := range []int{3, 256} {
		nodes, phrase := map[string]trie.Node{"": trie.Root}, ""
		for _, b := range sample.Random(1, 50_000, letters) {
			parent := nodes[phrase]
			phrase += string([]byte{b})
			require.Equal(t, nodes[phrase], tr.Extend(parent, b))
			n := tr.Insert(parent, b)
			require.Equal(t, parent, tr.Parent(n))
			require.Equal(t, len(phrase), tr.Depth(n))
			if _, ok := nodes[phrase]; !ok {
				nodes[phrase], phrase = n, ""
			}
		}
		assert.Equal(t, len(nodes), tr.Len())
		tr.Reset()
	}
}
