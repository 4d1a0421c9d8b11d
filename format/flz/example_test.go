package flz_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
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

// A zip file can hold .flz data under a method number of your own. Only a program
// that registers the same number can open it.
func Example_zipMethod() {
	const method = 0xF1F1
	var file bytes.Buffer
	zw := zip.NewWriter(&file)
	zw.RegisterCompressor(method, func(dst io.Writer) (io.WriteCloser, error) { return flz.NewWriter(dst, flz.Options{}) })
	entry, err := zw.CreateHeader(&zip.FileHeader{Name: "a.txt", Method: method})
	if err != nil {
		log.Fatal(err)
	}
	_, err = io.WriteString(entry, "inside a zip file")
	if err := errors.Join(err, zw.Close()); err != nil {
		log.Fatal(err)
	}

	zr, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		log.Fatal(err)
	}
	zr.RegisterDecompressor(method, func(src io.Reader) io.ReadCloser {
		r := new(flz.Reader)
		r.Reset(src)
		return r
	})
	text, err := fs.ReadFile(zr, "a.txt")
	fmt.Println(string(text), err)
	// Output: inside a zip file <nil>
}

func ExampleReaderAt() {
	archive, err := flz.Compress(nil, []byte(strings.Repeat("0123456789", 100_000)), flz.Options{BlockSize: 64 << 10})
	if err != nil {
		log.Fatal(err)
	}
	r, err := flz.NewReaderAt(bytes.NewReader(archive), int64(len(archive)), flz.Options{})
	if err != nil {
		log.Fatal(err)
	}
	part := make([]byte, 5)
	_, err = r.ReadAt(part, 500_003) // decodes one block of the 16
	fmt.Println(string(part), err)
	// Output: 34567 <nil>
}

func ExampleSalvage() {
	archive, err := flz.Compress(nil, []byte(strings.Repeat("0123456789", 1000)), flz.Options{BlockSize: 4096})
	if err != nil {
		log.Fatal(err)
	}
	copy(archive[40:], "oops")
	losses, err := flz.Salvage(io.Discard, bytes.NewReader(archive), int64(len(archive)), flz.Options{})
	fmt.Printf("%+v %v\n", losses, err)
	// Output: [{Offset:0 Length:4096 Unsure:false Unverified:false}] <nil>
}
