package tarflz_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"log"
	"testing/fstest"

	"flexz/format/flz"
	"flexz/format/tarflz"
)

func Example() {
	home := fstest.MapFS{"papers/draft.txt": {Data: []byte("To be written.")}} // or os.DirFS("home")
	var archive bytes.Buffer
	if err := tarflz.Write(&archive, home, flz.Options{}); err != nil {
		log.Fatal(err)
	}

	opened, err := tarflz.Open(bytes.NewReader(archive.Bytes()), int64(archive.Len()), flz.Options{})
	if err != nil {
		log.Fatal(err)
	}
	draft, err := fs.ReadFile(opened, "papers/draft.txt")
	fmt.Println(string(draft), err)
	// Output: To be written. <nil>
}
