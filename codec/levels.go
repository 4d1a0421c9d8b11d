package codec

import (
	"slices"

	"flexz/codec/internal/chosen"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/codec/internal/transform/words"
	"flexz/fp"
	"flexz/lzw"
)

// MaxBlock is the longest block that can be encoded.
const MaxBlock = min(fingerprint.MaxText, lzfg.MaxText, longmatch.MaxText)

// A setup is a method, and what a level gives it.
type setup struct {
	method       number
	bits, growth int
	full         lzw.Policy
	// blockSize is the least, or 0. A dictionary that takes longer to fill raises it, unless it is lzfg.
	blockSize int
	effort    lzfg.Effort
	// wordEffort takes the place of effort once words are replaced. It takes no more memory.
	wordEffort *lzfg.Effort
	model      chosen.Effort
	// words takes the place of the level's style. A quick model needs the shortest text it can get.
	words *words.Style
	// triesWords is set for a model that may do better without them, and has time to find out.
	triesWords bool
}

// A levelRow is all that a level means.
type levelRow struct {
	// setups has the level's own first, and then one for each other dictionary that may be asked for.
	setups     []setup
	words      *words.Style // nil where replacing them takes too long
	window     int64
	recompress bool
}

type tables = []lzfg.TableShape

var (
	oneTable = lzfg.Effort{Shorter: 1, Tables: tables{{Key: 5, Width: 1, Bits: 18}}}
	// A text whose words are replaced is a third as long, which leaves time for the coder's
	// real prices. Rough ones fit it badly.
	defaultLZFG = setup{method: adaptiveLZFG, bits: 16, blockSize: 8 << 20,
		effort:     lzfg.Effort{Shorter: 2, Tables: tables{{Key: 3, Width: 4, Bits: 15}, {Key: 6, Width: 4, Bits: 18}}},
		wordEffort: &lzfg.Effort{Cuts: lzfg.Optimal, Tables: tables{{Key: 3, Width: 4, Bits: 18}}}}
	bestLZFG = setup{method: adaptiveLZFG, bits: 22, blockSize: 16 << 20,
		effort: lzfg.Effort{Cuts: lzfg.Optimal, Tables: tables{{Key: 2, Width: 4, Bits: 16}, {Key: 4, Width: 8, Bits: 20}, {Key: 7, Width: 16, Bits: 22}}}}
	bestRanked = setup{method: rankedFPAP, bits: 24}
)

// With fpap, the small dictionaries add few phrases a step and are kept while they fit the
// text. The large ones do better by starting again.
var levels = [...]levelRow{
	1: {setups: []setup{
		{method: huffmanLZFG, bits: 12, blockSize: 1 << 20, effort: lzfg.Effort{Shorter: 1, Tables: tables{{Key: 5, Width: 1, Bits: 16}}}},
		{method: phasedFPAP, bits: 17, growth: 4, full: lzw.Adaptive}}},
	2: {words: new(words.Quick), setups: []setup{
		{method: huffmanLZFG, bits: 14, blockSize: 4 << 20, effort: oneTable},
		{method: rankedFPAP, bits: 17, growth: 4, full: lzw.Adaptive}}},
	3: {words: new(words.Quick), setups: []setup{
		{method: adaptiveLZFG, bits: 14, blockSize: 4 << 20, effort: oneTable},
		{method: rankedFPAP, bits: 18, growth: 5, full: lzw.Adaptive}}},
	4: {words: new(words.Quick), setups: []setup{
		{method: adaptiveLZFG, bits: 14, blockSize: 4 << 20, effort: lzfg.Effort{Shorter: 2, Tables: tables{{Key: 5, Width: 4, Bits: 17}}}},
		{method: rankedFPAP, bits: 19, growth: 6, full: lzw.Adaptive}}},
	5: {words: new(words.Quick), setups: []setup{defaultLZFG, {method: rankedFPAP, bits: 20, growth: 8, full: lzw.Adaptive}}},
	6: {words: new(words.Thorough), setups: []setup{bestLZFG, bestRanked}},
	7: {words: new(words.Modelled), window: 256 << 20, recompress: true, setups: []setup{
		{method: mixedBytes, bits: 18, model: chosen.Effort{Contexts: 3, Trusted: 4}, words: new(words.Thorough)},
		{method: chosen2FPAP, bits: 20, growth: 8, blockSize: 8 << 20}}}, // with less, prose would be larger than at level 6
	8: {words: new(words.Modelled), window: 256 << 20, recompress: true, setups: []setup{
		{method: mixedBytes, bits: 20, model: chosen.Effort{Contexts: 5, Trusted: 12}, words: new(words.Thorough)},
		{method: chosen4FPAP, bits: 22}}},
	9: {words: new(words.Modelled), window: 256 << 20, recompress: true, setups: []setup{
		{method: mixedBytes, bits: 22, model: chosen.Effort{Contexts: 10, Trusted: 32}, triesWords: true},
		{method: chosen6FPAP, bits: 24}}},
}

// commonSetups serve a dictionary for which a level has no setup of its own.
var commonSetups = []setup{{method: phasedLZW}, {method: phasedLZ78}, {method: phasedFPA}, bestLZFG, bestRanked}

func nearestLevel(level int) *levelRow { return &levels[min(max(level, 1), len(levels)-1)] }

// setupFor returns the level's setup for a kind of dictionary, or nil if archives have none.
func (l *levelRow) setupFor(kind lzw.Kind) *setup {
	for _, setups := range [...][]setup{l.setups, commonSetups} {
		if i := slices.IndexFunc(setups, func(s setup) bool { return s.method.row().kind == kind }); i >= 0 {
			return &setups[i]
		}
	}
	return nil
}

func (s *setup) config() lzw.Config {
	return lzw.Config{Kind: s.method.row().kind, Bits: s.bits, Growth: s.growth, Full: s.full}
}

// A Level is what a level chooses unless it is told otherwise.
type Level struct {
	Dictionary lzw.Config
	// Window is how far back long repeats are sought across blocks, or 0.
	Window int64
	// Recompress is for Recipe.Recompress.
	Recompress bool
}

// LevelOf returns the choices of a level, 1 to 9. Any other number stands for the nearest.
func LevelOf(level int) Level {
	l := nearestLevel(level)
	return Level{l.setups[0].config(), l.window, l.recompress}
}

// LevelConfig returns the size and the policy that a level, as in LevelOf, gives a kind
// of dictionary. A kind for which it has none of its own gets those of fpap.
func LevelConfig(level int, kind lzw.Kind) lzw.Config {
	if s := nearestLevel(level).setupFor(kind); s != nil && s.bits > 0 {
		return s.config()
	}
	config := nearestLevel(level).setupFor(lzw.FPAP).config()
	config.Kind = kind
	return config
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

// LevelMethods returns methods that decode whatever the levels write, or released ones
// did, in the order of their numbers.
func LevelMethods() (all []Method) {
	add := func(how coding) {
		all = append(all, Recipe{coding: how, BlockSize: MaxBlock, Recompress: true}.widestMethods(MaxBlock)...)
	}
	for level, row := range levels {
		for _, s := range row.setups {
			r, _ := NewRecipe(level, s.config(), fp.Flexible) // which is valid
			add(r.coding)
		}
	}
	for _, row := range methods {
		if row.retiredBits > 0 {
			add(coding{method: Method{byte(row.number)}, mostBits: row.retiredBits})
		}
	}
	slices.SortFunc(all, func(a, b Method) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(all)
}
