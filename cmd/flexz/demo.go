package main

import (
	"io/fs"

	"flexz/docs"
	"flexz/internal/sample"
)

// demoText is the shortest text over two letters on which greedy LZW loses.
const demoText = "aaabaaab"

type demoSample struct {
	name string
	text []byte
}

func demoSamples() []demoSample {
	var manual []byte
	pages, _ := fs.Glob(docs.Manual, "*.md") // embedded files cannot fail to be read
	for _, page := range pages {
		text, _ := docs.Manual.ReadFile(page)
		manual = append(manual, text...)
	}
	witness, _ := sample.Witness(239) // a valid k
	return []demoSample{
		{"flexz's manual", manual}, {"a made-up log", sample.Log(1, 100_000)},
		{"Fibonacci word", sample.Fibonacci(100_000)}, {"greedy's witness", witness},
	}
}
