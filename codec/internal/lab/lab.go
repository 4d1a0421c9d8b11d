// Package lab codes any dictionary's phrases in any of several ways, for comparison.
// No archive holds its payloads, so only the release that wrote one need read it.
package lab

import (
	"math/bits"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/rangecoder"
	"flexz/fp"
	"flexz/lzw"
)

// A Spelling is a way to turn any dictionary's codes into bits. Package codec exports
// it, so it must have no exported methods.
type Spelling uint8

// The spellings, which package bench describes under the same names.
const (
	Phased Spelling = iota
	Fixed
	Growing
	Huffman
	Model
)

// Encode returns the payload for text, and counts its codes.
func Encode(text []byte, config lzw.Config, parser fp.Parser, s Spelling) (payload []byte, count int, err error) {
	config = config.For(text)
	if config.Kind == lzw.Semistatic {
		payload = appendWords(nil, config.Words)
	}
	if s == Model {
		phrases, err := parser.Parse(text, config)
		if err != nil {
			return nil, 0, err
		}
		coder := rangecoder.NewEncoder(payload)
		err = passModelled(coder, text, make([]byte, len(text)), config, phrases)
		return coder.Finish(), len(phrases), err
	}
	// The codes are not kept, as they would take many times the memory of the text.
	widest := config.Bits
	if s == Fixed && mayOutgrowBits(config) {
		if err := run(text, config, parser, func(c lzw.Code) { widest = max(widest, bits.Len(uint(c.Range-1))) }); err != nil {
			return nil, 0, err
		}
	}
	w := codes.PhasedWriter{Writer: bitio.NewWriter(payload)}
	ch := s.over(&w, widest)
	err = run(text, config, parser, func(c lzw.Code) {
		codes.Pass(ch, config.Kind, c)
		count++
	})
	return w.Bytes(), count, err
}

// mayOutgrowBits reports whether it takes a parse to find the widest code. LZMW has a
// code for copies beside those of its phrases.
func mayOutgrowBits(config lzw.Config) bool {
	numbered := config.Kind != lzw.LZ77 && config.Kind != lzw.Triples && config.Kind != lzw.LZFG
	return numbered && (config.Bits == 0 || config.Kind == lzw.Static || config.Kind == lzw.LZMW)
}

// Decode fills text from payload.
func Decode(text, payload []byte, config lzw.Config, s Spelling) (err error) {
	if config.Kind == lzw.Semistatic {
		if config.Words, payload, err = parseWords(payload); err != nil {
			return err
		}
	}
	if s == Model {
		return passModelled(rangecoder.NewDecoder(payload), text, text, config, nil)
	}
	in := codes.PhasedReader{Reader: bitio.NewReader(payload)}
	_, err = codes.Decode(text, config, s.over(&in, 0), &in.Reader, nil)
	return err
}

// over builds the coder on a phased-in channel, which writes plain binary when
// its limit is a power of two. Only a writer knows the widest code.
func (s Spelling) over(phased codes.Channel, widest int) codes.Channel {
	switch s {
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
