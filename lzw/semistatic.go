package lzw

import (
	"cmp"
	"slices"

	"flexz/trie"
)

// A phrase joins a Semistatic word list once the first pass has gone through it so
// often. A rarer one would cost more in the list than it saves.
const leastUses = 4

// For returns c as it applies to text. That gives Semistatic its Words, if it has
// none yet, and they must reach the decoder ahead of the codes. A first pass cuts
// the text as LZ78 does, and keeps the phrases that most others begin with.
func (c Config) For(text []byte) Config {
	if c.Kind != Semistatic || c.Words != nil || c.Validate() != nil {
		return c
	}
	t, uses, ends := trie.New(), []int32{0}, []int{0}
	n := trie.Root
	for i, b := range text {
		if n = t.Insert(n, b); int(n) == len(uses) {
			uses, ends, n = append(uses, 1), append(ends, i+1), trie.Root
		} else {
			uses[n]++
		}
	}
	// A prefix has no fewer uses than its phrase, and is older, so it is kept too.
	var kept []trie.Node
	for n := range trie.Node(t.Len()) {
		if uses[n] >= leastUses && t.Depth(n) > 1 {
			kept = append(kept, n)
		}
	}
	slices.SortStableFunc(kept, func(a, b trie.Node) int { return cmp.Compare(uses[b], uses[a]) })
	if c.Bits > 0 {
		kept = kept[:min(len(kept), 1<<c.Bits-len(c.letters()))]
	}
	isPrefix := make([]bool, t.Len())
	for _, n := range kept {
		isPrefix[t.Parent(n)] = true
	}
	c.Words = []string{}
	for _, n := range kept {
		if !isPrefix[n] {
			c.Words = append(c.Words, string(text[ends[n]-t.Depth(n):ends[n]]))
		}
	}
	slices.Sort(c.Words)
	return c
}
