package passes

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAFlatTrieFindsEachEdgeFromBothEnds(t *testing.T) {
	type edge struct {
		parent Node
		label  byte
	}
	var flat flatTrie
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{5000, 300} {
		flat.Reset(size)
		nodes, children := []Node{Root}, map[edge]Node{}
		for len(nodes) <= size {
			e := edge{nodes[rng.IntN(len(nodes))], byte(rng.IntN(4) * 85)}
			require.Equal(t, children[e], flat.Extend(e.parent, e.label))
			if children[e] == Root {
				children[e] = flat.Insert(e.parent, e.label)
				nodes = append(nodes, children[e])
			}
			parent, label := flat.Edge(children[e])
			require.Equal(t, e, edge{parent, label})
		}
	}
}
