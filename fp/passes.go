package fp

import (
	"flexz/internal/passes"
	"flexz/lzw"
)

// shortestInPasses is the length of text from which passes repay their tables.
const shortestInPasses = 512

// runInPasses reports false, having done nothing, if the text needs the trie pair.
func runInPasses(parser Parser, text []byte, config lzw.Config, emit func(Phrase)) bool {
	start := 0
	return new(passes.Parser).Run(text, config, parser == Greedy, func(cuts []passes.Cut) bool {
		for _, c := range cuts {
			phrase := Phrase{start, int(c.End), lzw.Code{Value: int(c.Value), Range: int(c.Range)}}
			if start = phrase.End; config.Kind == lzw.LZ78 {
				phrase.Code.Literal = text[start-1]
			}
			emit(phrase)
		}
		return true
	})
}
