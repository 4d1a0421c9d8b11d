package main

import (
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
	for _, topic := range topics() {
		text, _ := docs.Manual.ReadFile(topic[0] + ".md") // embedded files cannot fail to be read
		manual = append(manual, text...)
	}
	witness, _ := sample.Witness(239) // a valid k
	return []demoSample{
		{"flexz's manual", manual}, {"a made-up log", sample.Log(1, 100_000)},
		{"Fibonacci word", sample.Fibonacci(100_000)}, {"greedy's witness", witness},
	}
}
