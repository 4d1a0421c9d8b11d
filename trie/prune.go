package trie

// Prune removes every node but those that keep accepts and their prefixes, in time
// linear in Len. The rest keep their numbers.
func (t *Trie) Prune(keep func(Node) bool) {
	kept := make([]bool, t.Len())
	kept[Root] = true
	for n := range Node(t.Len()) {
		if t.Depth(n) == 0 || !keep(n) {
			continue
		}
		for p := n; !kept[p]; p = t.parents[p] {
			kept[p] = true
		}
	}
	last := make([]byte, t.Len()) // the byte that leads to each node, which only its edge stores
	t.edges.Each(func(_ uint32, label byte, child uint32) { last[child] = label })
	t.edges.Reset()
	t.free = t.free[:0]
	for n := range t.nodes {
		t.nodes[n].labels = 0
	}
	for n := Root + 1; int(n) < t.Len(); n++ {
		if !kept[n] {
			t.nodes[n], t.free = node{}, append(t.free, n)
			continue
		}
		t.nodes[t.parents[n]].labels |= 1 << (last[n] % 32)
		t.edges.Set(uint32(t.parents[n]), last[n], uint32(n))
	}
}
