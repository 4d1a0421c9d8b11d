package gif_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color/palette"
	stdgif "image/gif"
	"log"

	"flexz/format/codestream"
	"flexz/format/gif"
)

func ExampleOptimize() {
	picture := image.NewPaletted(image.Rect(0, 0, 200, 200), palette.Plan9)
	for i := range picture.Pix {
		picture.Pix[i] = byte(i % 200 * (i / 200) / 997)
	}
	var file bytes.Buffer
	if err := stdgif.Encode(&file, picture, nil); err != nil {
		log.Fatal(err)
	}
	smaller, notes, err := gif.Optimize(file.Bytes(), codestream.Options{})
	fmt.Println(len(smaller) < file.Len(), notes, err)
	// Output: true [] <nil>
}
