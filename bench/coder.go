package bench

import (
	"math/bits"

	"flexz/fp"
	"flexz/internal/bitio"
	"flexz/internal/codes"
	"flexz/internal/enum"
	"flexz/internal/method"
	"flexz/internal/rangecoder"
	"flexz/lzw"
)

// A Coder is a way to turn codes into bits.
type Coder uint8

// The coders.
const (
	// Phased writes truncated binary codes, as archives of lzw, lz78 and fpa do.
	Phased Coder = iota
	// Fixed gives every code the width of the largest.
	Fixed
	// Growing widens the codes as the dictionary grows, as compress does.
	Growing
	// Huffman is adaptive Huffman coding of the codes.
	Huffman
	// Model range-codes each phrase's path down the trie, as level 9 does.
	Model
)

var coderNames = []string{"phased", "fixed", "growing", "huffman", "model"}

func (c Coder) String() string { return enum.Name(c, coderNames) }

// MarshalText returns the name that the command line uses.
func (c Coder) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText accepts the name of a coder.
func (c *Coder) UnmarshalText(text []byte) error { return enum.Parse(c, text, coderNames) }

type codec interface {
	encode(text []byte, parser fp.Parser) (payload []byte, codes int, err error)
	decode(text, payload []byte) error
}

// newCodec returns the archive's own method where there is one.
func newCodec(config lzw.Config, coder Coder, blockSize int) codec {
	if m, err := method.For(config, method.FPAP); err == nil && coder == Phased && blockSize <= method.MaxText {
		return &archiveCodec{method: m}
	}
	return labCodec{config, coder}
}

type archiveCodec struct {
	method method.Method
	coder  method.Coder
}

func (c *archiveCodec) encode(text []byte, parser fp.Parser) ([]byte, int, error) {
	return c.coder.Encode(nil, text, c.method, parser)
}

func (c *archiveCodec) decode(text, payload []byte) error {
	return c.coder.Decode(text, payload, c.method)
}

type labCodec struct {
	config lzw.Config
	coder  Coder
}

func (c labCodec) encode(text []byte, parser fp.Parser) ([]byte, int, error) {
	phrases, err := parser.Parse(text, c.config)
	if err != nil {
		return nil, 0, err
	}
	if c.coder == Model {
		coder := rangecoder.NewEncoder(nil)
		err := passModelled(coder, text, make([]byte, len(text)), c.config, phrases)
		return coder.Finish(), len(phrases), err
	}
	widest := c.config.Bits
	for _, p := range phrases {
		widest = max(widest, bits.Len(uint(p.Code.Range-1)))
	}
	w := codes.PhasedWriter{Writer: bitio.NewWriter(nil)}
	ch := c.over(&w, widest)
	for _, p := range phrases {
		codes.Pass(ch, c.config.Kind, p.Code)
	}
	return w.Bytes(), len(phrases), nil
}

func (c labCodec) decode(text, payload []byte) error {
	if c.coder == Model {
		return passModelled(rangecoder.NewDecoder(payload), text, text, c.config, nil)
	}
	return codes.Decode(text, c.config, c.over(&codes.PhasedReader{Reader: bitio.NewReader(payload)}, 0))
}

// over builds the coder on a phased-in channel, which writes plain binary when
// its limit is a power of two. Only a writer knows the widest code.
func (c labCodec) over(phased codes.Channel, widest int) codes.Channel {
	switch c.coder {
	case Fixed:
		return binary{phased, phased.Pass(codes.Raw, widest, 32)}
	case Growing:
		return binary{phased, 0}
	case Huffman:
		return &huffman{bits: phased}
	default:
		return phased
	}
}

// binary writes each number in whole bits, and a code's value in width at least.
type binary struct {
	bits  codes.Channel
	width int
}

func (b binary) Pass(field codes.Field, value, limit int) int {
	width := bits.Len(uint(limit - 1))
	if field == codes.Value {
		width = max(width, b.width)
	}
	return b.bits.Pass(field, value, 1<<width)
}
