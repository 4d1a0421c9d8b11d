package codec

import (
	"cmp"
	"fmt"
	"slices"

	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/codec/internal/transform"
	"flexz/codec/internal/transform/words"
	"flexz/fp"
	"flexz/lzw"
)

// MaxBlock is the longest block that can be encoded.
const MaxBlock = min(fingerprint.MaxText, lzfg.MaxText, longmatch.MaxText)

// With fpap, the small dictionaries add few phrases a step and are kept while they
// fit the text. The large ones do better by starting again.
var fpapLevels = [...]struct {
	number       number
	bits, growth int
	full         lzw.Policy
}{
	1: {phasedFPAP, 17, 4, lzw.Adaptive},
	2: {rankedFPAP, 17, 4, lzw.Adaptive},
	3: {rankedFPAP, 18, 5, lzw.Adaptive},
	4: {rankedFPAP, 19, 6, lzw.Adaptive},
	5: {rankedFPAP, 20, 8, lzw.Adaptive},
	6: {rankedFPAP, 24, 0, lzw.Reset},
	7: {chosen2FPAP, 20, 8, lzw.Reset},
	8: {chosen4FPAP, 22, 0, lzw.Reset},
	9: {chosen6FPAP, 24, 0, lzw.Reset},
}

// longestLists is the bits to which a level's own lists grow, in a block whose long
// repeats lie further back than they reach.
const longestLists = 22

type tables = []lzfg.TableShape

var lzfgLevels = [...]struct {
	number          number
	bits, blockSize int
	effort          lzfg.Effort
}{
	1: {huffmanLZFG, 12, 1 << 20, lzfg.Effort{Shorter: 1, Tables: tables{{Key: 5, Width: 1, Bits: 16}}}},
	2: {huffmanLZFG, 14, 4 << 20, lzfg.Effort{Shorter: 1, Tables: tables{{Key: 5, Width: 1, Bits: 18}}}},
	3: {adaptiveLZFG, 14, 4 << 20, lzfg.Effort{Shorter: 1, Tables: tables{{Key: 5, Width: 1, Bits: 18}}}},
	4: {adaptiveLZFG, 14, 4 << 20, lzfg.Effort{Shorter: 2, Tables: tables{{Key: 5, Width: 4, Bits: 17}}}},
	5: {adaptiveLZFG, 16, 8 << 20, lzfg.Effort{Shorter: 2, Tables: tables{{Key: 3, Width: 4, Bits: 15}, {Key: 6, Width: 4, Bits: 18}}}},
	6: {adaptiveLZFG, 22, 16 << 20, lzfg.Effort{Cuts: lzfg.Optimal, Tables: tables{{Key: 2, Width: 4, Bits: 16}, {Key: 4, Width: 8, Bits: 20}, {Key: 7, Width: 16, Bits: 22}}}},
}

// wordEfforts take the place of a level's own once words are replaced. Such a text is a
// third as long, which leaves time for the coder's real prices. Rough ones fit it badly.
// It takes no more memory than the level's own.
var wordEfforts = [len(fpapLevels)]*lzfg.Effort{
	5: {Cuts: lzfg.Optimal, Tables: tables{{Key: 3, Width: 4, Bits: 18}}},
}

// wordStyles says how each level replaces words. For level 1 that takes too long.
var wordStyles = [len(fpapLevels)]*words.Style{
	2: new(words.Quick), 3: new(words.Quick), 4: new(words.Quick), 5: new(words.Quick),
	6: new(words.Thorough),
	7: new(words.Modelled), 8: new(words.Modelled), 9: new(words.Modelled),
}

// LevelConfig returns the size and the policy that a level, 1 to 9, gives a kind
// of dictionary. Any other number stands for the nearest level.
func LevelConfig(level int, kind lzw.Kind) lzw.Config {
	level = min(max(level, 1), len(fpapLevels)-1)
	if kind == lzw.LZFG {
		return lzw.Config{Kind: kind, Bits: lzfgLevels[min(level, len(lzfgLevels)-1)].bits}
	}
	l := fpapLevels[level]
	return lzw.Config{Kind: kind, Bits: l.bits, Growth: l.growth, Full: l.full}
}

// A Recipe is how to encode blocks.
type Recipe struct {
	// BlockSize is how much text each block should have, and the most it may.
	BlockSize int
	// Recompress adds Deflate to the transforms. Methods with no filters have none.
	Recompress bool

	noTransforms bool
	method       Method
	parser       fp.Parser
	// wordEffort is the effort for a text whose words are replaced.
	effort, wordEffort lzfg.Effort
	// mostBits is the method's bits, or more if lzfg's lists may grow for a long repeat.
	mostBits int
	words    *words.Style // nil for none
	relay    relay
}

// NewRecipe returns the recipe of a level, 1 to 9, for a dictionary and a parser.
func NewRecipe(level int, config lzw.Config, parser fp.Parser) (r Recipe, err error) {
	switch {
	case level < 1 || level >= len(fpapLevels):
		return r, fmt.Errorf("level must be 1 to %d, not %d", len(fpapLevels)-1, level)
	case parser > fp.Greedy:
		return r, fmt.Errorf("unknown parser %v", parser)
	}
	r = Recipe{BlockSize: BlockSize(config), parser: parser, mostBits: config.Bits, words: wordStyles[level]}
	n := phasedLZW + number(config.Kind)
	switch config.Kind {
	case lzw.FPAP:
		n = fpapLevels[level].number
		if n == chosen2FPAP { // with less, prose would come out larger than at level 6
			r.BlockSize = max(r.BlockSize, 8<<20)
		}
	case lzw.LZFG:
		l := lzfgLevels[min(level, len(lzfgLevels)-1)]
		n, r.BlockSize, r.effort, r.wordEffort = l.number, l.blockSize, l.effort, *cmp.Or(wordEfforts[level], &l.effort)
		if parser == fp.Greedy {
			r.effort.Cuts, r.wordEffort.Cuts = lzfg.Greedy, lzfg.Greedy
		}
		if config.Bits == l.bits {
			r.mostBits = longestLists
		}
	}
	r.method, err = methodFor(n, config)
	return r, err
}

// BlockSize returns how much text fills a dictionary several times over, within
// 1 to 16 MiB.
func BlockSize(config lzw.Config) int {
	switch {
	case config.Bits <= 0 || config.Bits > lzw.MaxBits:
		return MaxBlock
	case config.Kind == lzw.FPAP: // it adds a phrase for nearly every byte
		return min(max(4<<config.Bits, 1<<20), MaxBlock)
	default:
		return min(max(64<<config.Bits, 1<<20), MaxBlock)
	}
}

// Memory returns the most bytes of tables that a block of size bytes needs to be
// encoded, and to be decoded.
func (r Recipe) Memory(size int) (encoding, decoding int64) {
	for _, m := range r.widestMethods(size) {
		decoding = max(decoding, m.Memory(size))
	}
	if !r.hasTransforms() {
		return r.engineMemory(size), decoding
	}
	return r.encoderMemory(size, max(size, r.segmentSize(size))), decoding
}

// widestMethods returns each method that a block of size bytes may get, with the largest
// tables that it may have. Each also decodes the payloads that need smaller ones.
func (r Recipe) widestMethods(size int) []Method {
	widest := r.method.withBits(r.mostBits)
	all := []Method{widest}
	for _, fallback := range r.fallbacks() {
		all = append(all, fallback.method.withBits(fallback.mostBits))
	}
	if r.hasTransforms() {
		all = append(all, transformedMethod(widest, onlyWords, 0, 0),
			transformedMethod(widest, someStreams, r.segmentSize(size), r.transformOptions(size).MaxBuffers()))
	}
	return all
}

// engineMemory is for encoding size bytes at once, with the fallbacks.
func (r Recipe) engineMemory(size int) int64 {
	encoding, _ := r.method.family().memory(r, size)
	if r.hasFilters() && r.method.config().Kind != lzw.LZFG { // or else they share the tables
		encoding += r.fallbacks()[0].effort.EncoderMemory(size)
	}
	return encoding
}

// encoderMemory is for a block whose transforms give the engine segment bytes at once.
func (r Recipe) encoderMemory(block, segment int) int64 {
	encoding := r.engineMemory(segment) + int64(segment) + transform.EncoderMemory(block, r.transformOptions(block))
	if r.words != nil {
		encoding += words.EncoderMemory(segment)
	}
	return encoding
}

// LevelMethods returns methods that decode whatever the levels write, or released ones
// did, the lower levels' first.
func LevelMethods() (methods []Method) {
	for _, kind := range []lzw.Kind{lzw.LZFG, lzw.FPAP} {
		for level := 1; level < len(fpapLevels); level++ {
			r, _ := NewRecipe(level, LevelConfig(level, kind), fp.Flexible) // which is valid
			r.BlockSize, r.Recompress = MaxBlock, true
			for _, m := range r.widestMethods(MaxBlock) {
				if !slices.Contains(methods, m) {
					methods = append(methods, m)
				}
			}
		}
	}
	return append(methods, Method{byte(model1FPAP), 20}, Method{byte(model2FPAP), 22}, Method{byte(model4FPAP), 24})
}
