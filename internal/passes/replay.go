package passes

import (
	"errors"
	"fmt"

	"flexz/lzw"
)

var (
	errOverrun   = errors.New("a phrase runs past a reset or the end of the text")
	errNotMaking = errors.New("a code names a phrase that is never made")
)

// A Builder decodes as an lzw.Decoder does, by reading its own output.

// Len returns how many bytes have been decoded.
func (b *Builder) Len() int { return b.decoded }

// Range returns the Range of the code that starts at Len.
func (b *Builder) Range() int { return min(len(b.nodes)+1, b.capacity) - 1 + b.literal }

// Decode appends the phrase for an lzw.Code with this Value and Literal to the text.
// After an error the Builder needs a Start.
func (b *Builder) Decode(value int, literal byte) error {
	text, pos := b.text, b.decoded
	switch entry := value + 1 - b.literal; {
	case uint(value) >= uint(b.Range()):
		return fmt.Errorf("code %d is not among the %d that exist", value, b.Range())
	case entry == len(b.nodes):
		var err error
		if pos, err = b.copyUnfinished(); err != nil {
			return err
		}
	case entry == 0:
	case b.config.Kind == lzw.LZW && value < 256 && pos < len(text):
		text[pos] = byte(value)
		pos++
	default:
		from := int(b.added[entry-1]) + b.literal
		length := int(b.added[entry]) + 1 - from
		switch {
		case length <= 16 && pos+16 <= len(text): // one move; later phrases overwrite the excess
			*(*[16]byte)(text[pos:]) = [16]byte(text[from:])
		case pos+length <= len(text):
			copy(text[pos:], text[from:from+length])
		default:
			return errOverrun
		}
		pos += length
	}
	if b.config.Kind == lzw.LZ78 {
		if pos == len(text) {
			return errOverrun
		}
		text[pos] = literal
		pos++
	}
	// A full dictionary cannot change before the gauge's next check, which is at least
	// gauge.Left bytes away. So reading waits until then, as many bytes at once are quicker.
	if b.decoded = pos; b.full && pos-b.pos < b.gauge.Left() {
		return nil
	}
	if b.ReadTo(pos); b.pos != pos {
		return errOverrun
	}
	if pos == b.end && pos < len(text) {
		b.Restart()
	}
	return nil
}

// copyUnfinished writes the phrase that is being matched, and returns where it ends.
// Its length shows only once enough of it has been copied for the match to miss.
func (b *Builder) copyUnfinished() (end int, err error) {
	const stride = 16 // bytes copied between looks for the miss
	distance := b.pos - b.missedAt - b.literal
	if distance <= 0 {
		return 0, errNotMaking
	}
	for missed := false; !missed; {
		if b.pos == len(b.text) {
			return 0, errOverrun
		}
		end = min(b.pos+stride, len(b.text))
		repeat(b.text[b.pos-distance:end], distance)
		missed = b.read(end, true)
	}
	if end = b.pos + distance; end > len(b.text) {
		return 0, errOverrun
	}
	repeat(b.text[b.pos-distance:end], distance)
	return end, nil
}

// repeat fills text with its first period bytes.
func repeat(text []byte, period int) {
	for ; period < len(text); period *= 2 {
		copy(text[period:], text[:period])
	}
}
