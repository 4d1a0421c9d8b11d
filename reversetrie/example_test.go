package reversetrie_test

import (
	"fmt"

	"flexz/reversetrie"
	"flexz/trie"
)

// Contract drops bytes from the front of a phrase until another phrase is left.
func Example() {
	text, forward := []byte("abc"), trie.New()
	reversed := reversetrie.New(forward, text)
	add := func(start, end int) (n trie.Node) {
		for _, b := range text[start:end] {
			n = forward.Insert(n, b)
		}
		reversed.Insert(n, end)
		return n
	}
	abc, c := add(0, 3), add(2, 3)
	fmt.Println(reversed.Contract(abc) == c) // "bc" is no phrase
	// Output: true
}
