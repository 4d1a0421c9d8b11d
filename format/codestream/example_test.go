package codestream_test

import (
	"fmt"
	"log"

	"flexz/format/codestream"
)

func Example() {
	strip, err := codestream.Encode(nil, []byte("the pixels of a TIFF strip"), codestream.TIFF(), codestream.Options{})
	if err != nil {
		log.Fatal(err)
	}
	pixels, err := codestream.Decode(nil, strip, codestream.TIFF())
	fmt.Println(string(pixels), err)
	_, err = codestream.Decode(nil, strip[:9], codestream.TIFF())
	fmt.Println(err)
	// Output:
	// the pixels of a TIFF strip <nil>
	// unexpected EOF: offset 9: the stream is cut short before its end code
}
