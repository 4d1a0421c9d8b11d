package fpapcodes

import (
	"errors"

	"flexz/codec/internal/fpap"
	"flexz/internal/arena"
	"flexz/lzw"
)

// A decoder rebuilds a text from fpap's codes by copying, with no trie. The
// zero value is ready for start, and it keeps its memory from text to text.
type decoder struct {
	fpap.Numbering
	config lzw.Config
	text   []byte
	// By code. Only the length holds up the next code, so it has a small
	// table of its own that stays in the cache.
	lengths []uint16
	starts  []uint32
}

// DecoderMemory returns the bytes that a decoder takes for so many phrases.
func DecoderMemory(phrases int) int64 { return 6 * int64(256+phrases) }

var errOverrun = errors.New("a phrase runs past the end of the text")

// start readies the decoder to fill text.
func (d *decoder) start(text []byte, config lzw.Config) {
	codes := 256 + fpap.MostPhrases(config, len(text))
	*d = decoder{fpap.NewNumbering(config, 0), config, text, arena.Sized(d.lengths, codes), arena.Sized(d.starts, codes)}
}

// done reports whether the text is full.
func (d *decoder) done() bool { return d.Current == len(d.text) }

// decode appends the phrase for code, which is below Codes.
func (d *decoder) decode(code uint32) error {
	text, previous, pos := d.text, d.Previous, d.Current
	length := 1
	if code < 256 {
		text[pos] = byte(code)
	} else {
		start := int(d.starts[code])
		switch length = int(d.lengths[code]); {
		case length <= 16 && pos+16 <= len(text):
			chunk := *(*[16]byte)(text[start:])
			*(*[16]byte)(text[pos:]) = chunk
		case pos+length <= len(text):
			copy(text[pos:], text[start:start+length])
		default:
			return errOverrun
		}
	}
	added, reset := d.Cut(pos + length)
	if reset {
		d.Numbering = fpap.NewNumbering(d.config, pos+length)
		return nil
	}
	lengths, starts := d.lengths[d.Codes-added:d.Codes], d.starts[d.Codes-added:d.Codes]
	for i := range lengths {
		lengths[i], starts[i] = uint16(pos-previous+1+i), uint32(previous)
	}
	return nil
}
