package trie_test

import (
	"fmt"

	"flexz/trie"
)

func Example() {
	t := trie.New()
	ab := t.Insert(t.Insert(trie.Root, 'a'), 'b')
	a := t.Extend(trie.Root, 'a')
	fmt.Println(t.Extend(a, 'b') == ab, t.Extend(a, 'c') == trie.Root, t.Depth(ab))
	// Output: true true 2
}
