package codec_test

import (
	"bytes"
	"fmt"
	"log"

	"flexz/codec"
	"flexz/fp"
	"flexz/lzw"
)

// A payload has neither its method nor its size nor a checksum. Package flz adds those.
func ExampleCoder() {
	text := bytes.Repeat([]byte("to be or not to be, "), 100)
	recipe, err := codec.NewRecipe(5, codec.LevelConfig(5, lzw.LZFG), fp.Flexible)
	if err != nil {
		log.Fatal(err)
	}
	var coder codec.Coder
	method, payload, err := coder.Encode(nil, text, recipe)
	if err != nil {
		log.Fatal(err)
	}
	back := make([]byte, len(text))
	err = coder.Decode(back, payload, method)
	fmt.Println(method, bytes.Equal(back, text), err)
	// Output: lzfg+adaptive/16 true <nil>
}
