package docs_test

import (
	"bytes"
	"fmt"

	"flexz/docs"
)

func Example() {
	page, err := docs.Manual.ReadFile("theorem.md")
	title, _, _ := bytes.Cut(page, []byte("\n"))
	fmt.Println(string(title), err)
	// Output: # The theorem <nil>
}
