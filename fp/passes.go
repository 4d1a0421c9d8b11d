package fp

import (
	"flexz/internal/passes"
	"flexz/lzw"
)

// shortestInPasses is the length of text from which passes repay their tables.
const shortestInPasses = 512

// inPasses returns c as package passes takes it, and whether it does.
func inPasses(c lzw.Config) (passes.Config, bool) {
	ok := (c.Kind == lzw.LZW || c.Kind == lzw.LZ78) && c.Full != lzw.LRU && c.Start == "" && c.Validate() == nil
	return passes.Config{LZ78: c.Kind == lzw.LZ78, Bits: c.Bits, Resets: c.Full == lzw.Reset, Adaptive: c.Full == lzw.Adaptive}, ok
}

// runInPasses reports false, having done nothing, if the text needs the trie pair.
func runInPasses(parser Parser, text []byte, config lzw.Config, emit func(Phrase)) bool {
	dict, ok := inPasses(config)
	if !ok {
		return false
	}
	start := 0
	return new(passes.Parser).Run(text, dict, parser == Greedy, func(cuts []passes.Cut) bool {
		for _, c := range cuts {
			phrase := Phrase{start, int(c.End), lzw.Code{Value: int(c.Value), Range: int(c.Range)}}
			if start = phrase.End; dict.LZ78 {
				phrase.Code.Literal = text[start-1]
			}
			emit(phrase)
		}
		return true
	})
}
