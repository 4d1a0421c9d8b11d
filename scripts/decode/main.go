// Decode decompresses the archives that it is given, and does nothing else. So the
// functions that it can reach are the decoder, which .ci/golden measures.
package main

import (
	"bytes"
	"io"
	"log"
	"os"

	"flexz/format/flz"
)

func main() {
	for _, path := range os.Args[1:] {
		if err := decode(path); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
	}
}

func decode(path string) error {
	archive, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	options := flz.Options{Threads: 1}
	if base, err := os.ReadFile(path + ".base"); err == nil {
		options.Base, options.BaseSize = bytes.NewReader(base), int64(len(base))
	}
	r, err := flz.NewReader(bytes.NewReader(archive), options)
	if err != nil {
		return err
	}
	defer r.Close()
	_, err = r.WriteTo(io.Discard)
	return err
}
