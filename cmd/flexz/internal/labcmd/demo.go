package labcmd

import (
	"io/fs"
	"regexp"
	"strings"

	"flexz/docs"
	"flexz/internal/sample"
)

// demoText is the shortest text over two letters on which greedy LZW loses.
const demoText = "aaabaaab"

func demoSamples() []comparedText {
	var manual []byte
	pages, _ := fs.Glob(docs.Manual, "*.md") // embedded files cannot fail to be read
	for _, page := range pages {
		text, _ := docs.Manual.ReadFile(page)
		manual = append(manual, text...)
	}
	witness, _ := sample.Witness(239) // a valid k
	return []comparedText{
		{name: "flexz's manual", text: manual, prose: proseOf(string(manual))},
		{name: "a made-up log", text: sample.Log(1, 100_000)},
		{name: "Fibonacci word", text: sample.Fibonacci(100_000)},
		{name: "greedy's witness", text: witness, witness: true},
	}
}

// proseOf joins those paragraphs of a Markdown text that are plain sentences.
func proseOf(markdown string) []byte {
	link := regexp.MustCompile(`\[([^\]]*)\]\([^)]*\)`)
	sentences := regexp.MustCompile(`^[A-Z][A-Za-z0-9 ,.;:'()-]*\.$`)
	var kept []string
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(markdown, "\r", ""), "\n\n") {
		paragraph = strings.NewReplacer("\n", " ", "*", "").Replace(link.ReplaceAllString(paragraph, "$1"))
		if sentences.MatchString(paragraph) {
			kept = append(kept, paragraph)
		}
	}
	return []byte(strings.Join(kept, " "))
}
