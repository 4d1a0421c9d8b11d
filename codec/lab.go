package codec

import (
	"math"

	"flexz/codec/internal/fpapcodes"
	"flexz/codec/internal/lab"
	"flexz/codec/internal/textbook"
	"flexz/fp"
	"flexz/lzw"
)

// A Spelling is a way to turn any dictionary's codes into bits. It is a uint8.
type Spelling = lab.Spelling

// The spellings, which package bench describes under the same names.
const (
	Phased  = lab.Phased
	Fixed   = lab.Fixed
	Growing = lab.Growing
	Huffman = lab.Huffman
	Model   = lab.Model
)

// A Lab codes blocks with any dictionary and spelling.
type Lab struct {
	Config   lzw.Config
	Spelling Spelling
	// BlockSize has no effect: each block is coded as its own length allows.
	BlockSize int

	archive Coder
}

// archiveMethod returns the archives' own method, where there is one.
func (c *Lab) archiveMethod() (Method, bool) {
	r, err := NewRecipe(1, c.Config, fp.Flexible)
	return r.method, err == nil && c.Config.Kind != lzw.LZFG && c.Spelling == Phased
}

// Encode returns the payload for text, and counts its codes.
func (c *Lab) Encode(text []byte, parser fp.Parser) (payload []byte, count int, err error) {
	m, ok := c.archiveMethod()
	if !ok || c.Config.Kind == lzw.FPAP && len(text) > MaxBlock { // only that encoder has a limit, and the bits are the same
		return lab.Encode(text, c.Config, parser, c.Spelling)
	}
	c.archive.track(0, len(text), len(text))
	j := c.archive.newJob(coding{method: m, parser: parser}, math.MaxInt)
	if m.number() == phasedFPAP {
		payload, count = tablesOf[fpapcodes.Coder](&c.archive).EncodePhased(nil, text, j.Job)
		return payload, count, nil
	}
	return tablesOf[textbook.Coder](&c.archive).Encode(nil, text, j.Job)
}

// Decode fills text from payload.
func (c *Lab) Decode(text, payload []byte) error {
	if m, ok := c.archiveMethod(); ok {
		return c.archive.Decode(text, payload, m)
	}
	return lab.Decode(text, payload, c.Config, c.Spelling)
}
