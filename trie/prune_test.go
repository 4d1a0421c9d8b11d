package trie_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"flexz/trie"
)

func TestPruneKeepsPrefixesAndReusesNumbers(t *testing.T) {
	tr := trie.New()
	a := tr.Insert(trie.Root, 'a')
	dropped, kept := tr.Insert(a, 'b'), tr.Insert(a, 0xE2) // they share a bit among a's labels
	tr.Prune(func(n trie.Node) bool { return n == kept })
	assert.Equal(t, []trie.Node{a, kept, trie.Root}, []trie.Node{tr.Extend(trie.Root, 'a'), tr.Extend(a, 0xE2), tr.Extend(a, 'b')})

	assert.Equal(t, dropped, tr.Insert(kept, 'c'))
	assert.Equal(t, kept, tr.Parent(dropped))
	assert.Equal(t, []int{3, 4}, []int{tr.Depth(dropped), tr.Len()})
}
