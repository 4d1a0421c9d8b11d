package bench_test

import (
	"bytes"
	"fmt"
	"log"

	"flexz/bench"
	"flexz/lzw"
)

// A dictionary of your own is a rule that sees the text a byte at a time. This
// one learns each word, with the space before it, as the word is spelled.
func Example_customDictionary() {
	config := lzw.Config{Kind: lzw.Custom, NewRule: func() lzw.Rule {
		return func(seen []byte, add func(start, end int)) {
			add(max(bytes.LastIndexByte(seen, ' '), 0), len(seen))
		}
	}}
	text := []byte("the cat sat on the mat and the cat ate")

	verdict, err := bench.Verify(text, config)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("flexible:", verdict.Flexible, "minimum:", verdict.Minimum, "theorem applies:", verdict.Applies)

	// Compare runs a decoder too, which follows the same rule.
	comparison, err := bench.Compare(text, config, bench.Huffman)
	fmt.Println(comparison.Flexible.Codes, err)
	// Output:
	// flexible: 29 minimum: 29 theorem applies: true
	// 29 <nil>
}
