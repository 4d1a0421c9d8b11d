package flz_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"flexz/format/flz"
)

func Example() {
	text := []byte(strings.Repeat("to be or not to be, ", 100))
	archive, err := flz.Compress(nil, text, flz.Options{Level: flz.BestCompression})
	if err != nil {
		log.Fatal(err)
	}
	back, err := flz.Decompress(nil, archive, flz.Options{})
	fmt.Println(len(archive) < len(text)/10, bytes.Equal(back, text), err)
	// Output: true true <nil>
}

func ExampleWriter() {
	var archive bytes.Buffer
	w, err := flz.NewWriter(&archive, flz.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.WriteString(w, "streams of any length\n"); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	r, err := flz.NewReader(&archive, flz.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: streams of any length
}
