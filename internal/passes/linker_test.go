package passes

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

// linked puts words and their prefixes in a trie, and returns each one's link.
func linked(words ...string) map[string]string {
	var forward flatTrie
	forward.Reset(1 << 12)
	nodes, depths, spelled := []Node{Root}, []uint16{0}, map[Node]string{}
	for _, word := range words {
		n := Root
		for i := range len(word) {
			child := forward.Extend(n, word[i])
			if child == Root {
				child = forward.Insert(n, word[i])
				nodes, depths, spelled[child] = append(nodes, child), append(depths, uint16(i+1)), word[:i+1]
			}
			n = child
		}
	}
	links, result := make(links, len(forward.table.Words)), map[string]string{}
	new(linker).Link(links, &forward, new(lanes), nodes, depths)
	for n, phrase := range spelled {
		result[phrase] = spelled[Node(links[n]&links.nodeMask())]
	}
	return result
}

// These are the phrases that LZW finds in aaabaaab.
func Example_linker() {
	fmt.Println(linked("aab", "ba", "aaa", "ab"))
	// Output: map[a: aa:a aaa:aa aab:ab ab:b b: ba:a]
}

func TestALinkIsTheLongestProperSuffixThatIsAPhrase(t *testing.T) {
	for letters := 1; letters < 6; letters++ {
		var words []string
		for seed := range uint64(300) {
			words = append(words, string(sample.Random(seed, 1+int(seed%12), letters)))
		}
		links := linked(words...)
		for phrase, link := range links {
			want := phrase[1:]
			for _, ok := links[want]; !ok && want != ""; _, ok = links[want] {
				want = want[1:]
			}
			require.Equal(t, want, link, phrase)
		}
	}
}
