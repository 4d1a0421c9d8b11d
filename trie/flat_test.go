package trie_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/trie"
)

func TestAFlatFindsEachEdgeFromBothEnds(t *testing.T) {
	type edge struct {
		parent trie.Node
		label  byte
	}
	var flat trie.Flat
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{5000, 300} {
		flat.Reset(size)
		nodes, children := []trie.Node{trie.Root}, map[edge]trie.Node{}
		for len(nodes) <= size {
			e := edge{nodes[rng.IntN(len(nodes))], byte(rng.IntN(4) * 85)}
			require.Equal(t, children[e], flat.Extend(e.parent, e.label))
			if children[e] == trie.Root {
				children[e] = flat.Insert(e.parent, e.label)
				nodes = append(nodes, children[e])
			}
			parent, label := flat.Edge(children[e])
			require.Equal(t, e, edge{parent, label})
		}
	}
}
