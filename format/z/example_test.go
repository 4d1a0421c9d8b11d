package z_test

import (
	"bytes"
	"errors"
	"io"
	"log"
	"os"

	"flexz/format/z"
)

func Example() {
	var file bytes.Buffer
	w, err := z.NewWriter(&file, z.Options{})
	if err != nil {
		log.Fatal(err)
	}
	_, err = io.WriteString(w, "gzip -d reads this too\n")
	if err := errors.Join(err, w.Close()); err != nil {
		log.Fatal(err)
	}
	r, err := z.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: gzip -d reads this too
}
