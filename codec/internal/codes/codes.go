// Package codes is what the engines share. It turns any dictionary's codes into
// numbers for a coder to write, and back. One function does both, so they agree.
package codes

import (
	"errors"
	"math/bits"
	"sync/atomic"

	"flexz/codec/internal/bitio"
	"flexz/fp"
	"flexz/lzw"
)

// A Job is how an engine is to encode one text.
type Job struct {
	Config lzw.Config
	Parser fp.Parser
	// The payload may be left unfinished once it has Limit bytes.
	Limit int
	Done  *Progress
	// SpareThread is as in codec.Coder.
	SpareThread *atomic.Bool
}

// A Field says what a number means, so that adaptive coders can keep
// statistics apart.
type Field uint8

// The fields of a code.
const (
	Value Field = iota
	Literal
	IsCopy
	LengthWidth
	DistanceWidth
	Raw // evenly spread; nothing to learn
	Fields
)

// A Channel carries numbers one way. Writing, Pass sends value, which is below
// limit, and returns it. Reading, it ignores value and returns the next number.
type Channel interface {
	Pass(field Field, value, limit int) int
}

// Pass sends or receives one code, whose Range is set either way.
func Pass(ch Channel, kind lzw.Kind, code lzw.Code) lzw.Code {
	last := code.Range - 1
	switch {
	case kind == lzw.Triples:
		code.Value = ch.Pass(IsCopy, code.Value, 2)
	case kind != lzw.LZ77 && kind != lzw.LZFG:
		code.Value = ch.Pass(Value, code.Value, code.Range)
	case ch.Pass(IsCopy, code.Value/last, 2) == 1:
		code.Value = last
	default:
		code.Value = ch.Pass(Literal, code.Value, last)
	}
	if kind == lzw.LZ78 || kind == lzw.Triples {
		code.Literal = byte(ch.Pass(Literal, int(code.Literal), 256))
	}
	if code.Value == last && (kind == lzw.LZ77 || kind == lzw.Triples || kind == lzw.LZMW || kind == lzw.LZFG) {
		widths := 17
		if kind == lzw.LZFG { // it has no window
			widths = 30
		}
		code.Length = passSize(ch, LengthWidth, code.Length, widths)
		code.Distance = passSize(ch, DistanceWidth, code.Distance, widths)
	}
	return code
}

// passSize carries a number from 1 to 2^widths-1 as its width and its lower bits.
func passSize(ch Channel, field Field, size, widths int) int {
	top := 1 << min(ch.Pass(field, bits.Len(uint(size))-1, widths), widths-1)
	return top + ch.Pass(Raw, size-top, top)
}

// Decode fills text with the codes that come over ch, which takes its bits from in,
// and keeps its length so far in done. It decodes no code that runs past the end of
// in, and returns how many bytes it wrote.
func Decode(text []byte, config lzw.Config, ch Channel, in *bitio.Reader, done *Progress) (decided int, err error) {
	decoder, err := lzw.NewDecoder(text, config)
	for err == nil && decided < len(text) {
		code := Pass(ch, config.Kind, lzw.Code{Range: decoder.Range()})
		if in.Unread() < 0 {
			return decided, CheckEnd(-1)
		}
		if err = decoder.Decode(code); err == nil {
			decided = decoder.Len()
			done.Store(int64(decided))
		}
	}
	return decided, err
}

// PhasedWriter is a Channel that writes phased-in codes.
type PhasedWriter struct{ bitio.Writer }

// Pass implements Channel.
func (w *PhasedWriter) Pass(_ Field, value, limit int) int {
	w.WritePhased(uint32(value), uint32(limit))
	return value
}

// PhasedReader is a Channel that reads phased-in codes.
type PhasedReader struct{ bitio.Reader }

// Pass implements Channel.
func (r *PhasedReader) Pass(_ Field, _, limit int) int { return int(r.ReadPhased(uint32(limit))) }

// CheckEnd returns an error unless a decoder has no bytes unread.
func CheckEnd(unread int) error {
	if unread != 0 {
		return errors.New("the codes and the text do not end together")
	}
	return nil
}
