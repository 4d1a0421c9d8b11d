package main

import (
	"bytes"
	"embed"
	"io/fs"

	"flexz/docs"
	"flexz/internal/sample"
)

// The demo's real input is flexz itself: its manual and this command's source.
//
//go:embed *.go
var source embed.FS

type demoSample struct {
	name string
	text []byte
}

func demoSamples() []demoSample {
	witness, _ := sample.Witness(239) // a valid k
	return []demoSample{
		{"flexz's manual", join(docs.Manual)}, {"flexz's Go source", join(source)},
		{"Fibonacci word", sample.Fibonacci(100_000)}, {"Theorem 1's witness", witness},
	}
}

// join ignores errors, as embedded files cannot fail to be read.
func join(files embed.FS) []byte {
	var all bytes.Buffer
	_ = fs.WalkDir(files, ".", func(path string, _ fs.DirEntry, _ error) error {
		data, _ := files.ReadFile(path)
		all.Write(data)
		return nil
	})
	return all.Bytes()
}
