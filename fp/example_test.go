package fp_test

import (
	"fmt"
	"log"

	"flexz/fp"
	"flexz/lzw"
)

func ExampleParser_Parse() {
	text := []byte("aaabaaab")
	for _, parser := range []fp.Parser{fp.Greedy, fp.Flexible} {
		phrases, err := parser.Parse(text, lzw.Config{Kind: lzw.LZW})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(parser, ":")
		for _, p := range phrases {
			fmt.Printf(" %s=%d", text[p.Start:p.End], p.Code.Value)
		}
		fmt.Println()
	}
	// Output:
	// greedy: a=97 aa=256 b=98 aa=256 a=97 b=98
	// flexible: a=97 aa=256 b=98 a=97 aab=257
}
