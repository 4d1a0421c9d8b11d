package lzw_test

import (
	"fmt"
	"log"

	"flexz/lzw"
)

// A decoder need not know whether the codes are from a greedy or a flexible parse.
func ExampleDecoder() {
	for _, codes := range [][]int{{0, 2, 1, 2, 0, 1}, {0, 2, 1, 0, 3}} {
		text := make([]byte, 8)
		decoder, err := lzw.NewDecoder(text, lzw.Config{Kind: lzw.LZW, Start: "ab"})
		for i := 0; i < len(codes) && err == nil; i++ {
			err = decoder.Decode(lzw.Code{Value: codes[i]})
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(string(text))
	}
	// Output:
	// aaabaaab
	// aaabaaab
}
