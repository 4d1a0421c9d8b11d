package codec

import (
	"math"
	"math/bits"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/rangecoder"
	"flexz/fp"
	"flexz/lzw"
)

// A Spelling is a way to turn any dictionary's codes into bits.
type Spelling uint8

// The spellings, which package bench describes under the same names.
const (
	Phased Spelling = iota
	Fixed
	Growing
	Huffman
	Model
)

// A Lab codes blocks of up to BlockSize bytes with any dictionary and spelling.
type Lab struct {
	Config    lzw.Config
	Spelling  Spelling
	BlockSize int

	archive Coder
}

// archiveMethod returns the archives' own method, where there is one.
func (c *Lab) archiveMethod() (Method, bool) {
	r, err := NewRecipe(1, c.Config, fp.Flexible)
	return r.method, err == nil && r.method.number() <= phasedFPAP && c.Spelling == Phased && c.BlockSize <= MaxBlock
}

// Encode returns the payload for text, and counts its codes.
func (c *Lab) Encode(text []byte, parser fp.Parser) (payload []byte, count int, err error) {
	if m, ok := c.archiveMethod(); ok {
		return c.archive.encode(nil, text, Recipe{method: m, parser: parser}, math.MaxInt)
	}
	config := c.Config.For(text)
	if config.Kind == lzw.Semistatic {
		payload = appendWords(nil, config.Words)
	}
	phrases, err := parser.Parse(text, config)
	if err != nil {
		return nil, 0, err
	}
	if c.Spelling == Model {
		coder := rangecoder.NewEncoder(payload)
		err := passModelled(coder, text, make([]byte, len(text)), config, phrases)
		return coder.Finish(), len(phrases), err
	}
	widest := config.Bits
	for _, p := range phrases {
		widest = max(widest, bits.Len(uint(p.Code.Range-1)))
	}
	w := codes.PhasedWriter{Writer: bitio.NewWriter(payload)}
	ch := c.over(&w, widest)
	for _, p := range phrases {
		codes.Pass(ch, config.Kind, p.Code)
	}
	return w.Bytes(), len(phrases), nil
}

// Decode fills text from payload.
func (c *Lab) Decode(text, payload []byte) (err error) {
	if m, ok := c.archiveMethod(); ok {
		return c.archive.Decode(text, payload, m)
	}
	config := c.Config
	if config.Kind == lzw.Semistatic {
		if config.Words, payload, err = parseWords(payload); err != nil {
			return err
		}
	}
	if c.Spelling == Model {
		return passModelled(rangecoder.NewDecoder(payload), text, text, config, nil)
	}
	return codes.Decode(text, config, c.over(&codes.PhasedReader{Reader: bitio.NewReader(payload)}, 0), &c.archive.Done)
}

// over builds the coder on a phased-in channel, which writes plain binary when
// its limit is a power of two. Only a writer knows the widest code.
func (c *Lab) over(phased codes.Channel, widest int) codes.Channel {
	switch c.Spelling {
	case Fixed:
		return wholeBits{phased, phased.Pass(codes.Raw, widest, 32)}
	case Growing:
		return wholeBits{phased, 0}
	case Huffman:
		return &huffman{bits: phased}
	default:
		return phased
	}
}

// wholeBits writes each number in whole bits, and a code's value in width at least.
type wholeBits struct {
	bits  codes.Channel
	width int
}

func (b wholeBits) Pass(field codes.Field, value, limit int) int {
	width := bits.Len(uint(limit - 1))
	if field == codes.Value {
		width = max(width, b.width)
	}
	return b.bits.Pass(field, value, 1<<width)
}
