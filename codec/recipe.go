package codec

import (
	"cmp"
	"fmt"

	"flexz/codec/internal/chosen"
	"flexz/codec/internal/filter"
	"flexz/codec/internal/longmatch"
	"flexz/codec/internal/lzfg"
	"flexz/codec/internal/transform"
	"flexz/codec/internal/transform/words"
	"flexz/fp"
	"flexz/lzw"
)

// A Recipe is the settings with which blocks are encoded.
type Recipe struct {
	// BlockSize is how much text each block should have, and the most it may.
	BlockSize int
	// Recompress adds Deflate, JPEG, LZW and what wraps them to the transforms, if the recipe has any.
	Recompress bool
	// DeflateOnly keeps Recompress to Deflate, which saves memory.
	DeflateOnly bool
	// MemoryLimit, unless it is 0, makes Encode fail on a block whose streams unpack to more
	// text than so many bytes of tables can take. It never changes a payload.
	MemoryLimit int64

	coding
	wordEffort   lzfg.Effort  // for a text whose words are replaced
	words        *words.Style // nil for none
	triesWords   bool
	noTransforms bool

	block *Block // only for Next and Follow
}

// A coding is an engine's settings.
type coding struct {
	method Method
	parser fp.Parser
	effort lzfg.Effort
	model  chosen.Effort
	// mostBits is the method's bits, or more if lzfg's lists may grow for a long repeat.
	mostBits int
}

// longestLists is the bits to which a level's own lists grow, in a block whose long
// repeats lie further back than they reach.
const longestLists = 22

// NewRecipe returns the recipe of a level, 1 to 9, for a dictionary and a parser.
func NewRecipe(level int, config lzw.Config, parser fp.Parser) (r Recipe, err error) {
	row := nearestLevel(level)
	s := row.setupFor(config.Kind)
	switch {
	case level < 1 || level >= len(levels):
		return r, fmt.Errorf("level must be 1 to %d, not %d", len(levels)-1, level)
	case parser > fp.Greedy:
		return r, fmt.Errorf("unknown parser %v", parser)
	case s == nil:
		return r, fmt.Errorf("archives take the dictionaries lzfg, lzw, lz78, fpa and fpap, and from level 7 on lz77; %v is for compare, verify and trace", config.Kind)
	}
	r = Recipe{BlockSize: s.blockSize, words: cmp.Or(s.words, row.words), triesWords: s.triesWords, wordEffort: cutBy(parser, *cmp.Or(s.wordEffort, &s.effort))}
	r.coding = coding{parser: parser, effort: cutBy(parser, s.effort), model: s.model, mostBits: config.Bits}
	if config.Kind != lzw.LZFG || s.blockSize == 0 {
		r.BlockSize = max(r.BlockSize, BlockSize(config))
	}
	if config.Kind == lzw.LZFG && config.Bits == s.bits {
		r.mostBits = longestLists
	}
	r.method, err = methodFor(s.method, config)
	return r, err
}

func cutBy(parser fp.Parser, effort lzfg.Effort) lzfg.Effort {
	if parser == fp.Greedy && effort.Cuts != lzfg.LiteralsOnly {
		effort.Cuts = lzfg.Greedy
	}
	return effort
}

// fallbacks yields the codings that may do better on a text than how does. They keep its
// dictionary's bits, if they have the same dictionary.
func (how coding) fallbacks(yield func(coding, fallback) bool) {
	row := how.method.row()
	for _, f := range row.fallbacks {
		if f.effort == nil {
			continue
		}
		other := how
		other.method, other.effort = Method{byte(f.method), how.method[1]}, cutBy(how.parser, *f.effort)
		if f.method.row().kind != row.kind {
			other.method, other.mostBits = other.method.withBits(defaultLZFG.bits), longestLists
		}
		if !yield(other, f) {
			return
		}
	}
}

// HasTransforms reports whether words are replaced and streams decoded, where that pays.
func (r Recipe) HasTransforms() bool { return r.method.row().hasFilters() && !r.noTransforms }

// DropTransforms saves their memory, and reports whether the recipe had any.
func (r *Recipe) DropTransforms() (had bool) {
	had, r.noTransforms = r.HasTransforms(), true
	return had
}

// Memory returns the most bytes of tables that a block of size bytes needs to be
// encoded, and to be decoded.
func (r Recipe) Memory(size int) (encoding, decoding int64) {
	for _, m := range r.widestMethods(size) {
		decoding = max(decoding, m.Memory(size))
	}
	if !r.HasTransforms() {
		return r.plainMemory(size), decoding
	}
	return r.transformedMemory(size, max(size, r.segmentSize(size))), decoding
}

// widestMethods returns each method that a block of size bytes may get, with the largest
// tables that it may have. Each also decodes the payloads that need smaller ones.
func (r Recipe) widestMethods(size int) []Method {
	widest := r.method.withBits(r.mostBits)
	all := []Method{widest}
	for other := range r.fallbacks {
		all = append(all, other.method.withBits(other.mostBits))
	}
	if r.HasTransforms() {
		streams := someStreams
		if r.transformOptions(size).Extends() {
			streams = extendedStreams
		}
		all = append(all, widest.transformed(onlyWords, 0, 0), widest.transformed(streams, r.segmentSize(size), r.transformOptions(size).MaxBuffers()))
	}
	return all
}

// plainMemory is what encodePlain takes for a text of size bytes.
func (how coding) plainMemory(size int) int64 {
	row := how.method.row()
	own, _ := row.engine.memory(how, size)
	if !row.hasFilters() {
		return own
	}
	var others int64
	for other := range how.fallbacks {
		if !row.sharesTables(other.method.row()) {
			encoding, _ := other.method.row().engine.memory(other, size)
			others = max(others, encoding)
		}
	}
	const copies = 2 // the filtered text, and a fallback's payload
	return own + others + 2*filter.Memory(size) + longmatch.Memory(size) + copies*int64(size)
}

// transformedMemory is for a block whose transforms give the engine segment bytes at once.
func (r Recipe) transformedMemory(block, segment int) int64 {
	encoding := r.plainMemory(segment) + int64(segment) + transform.EncoderMemory(block, r.transformOptions(block))
	if r.words != nil {
		encoding += words.EncoderMemory(segment)
	}
	if r.triesWords {
		encoding += words.DecoderMemory(segment)
	}
	return encoding
}
