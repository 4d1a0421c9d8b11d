package salvage

import (
	"io"

	"flexz/internal/arena"
	"flexz/internal/stream"
)

// A Loss is flz.Loss.
type Loss struct {
	Offset, Length int64
	Unsure         bool
	Unverified     bool
}

const (
	// mostZeros bounds the zeros that the stream gives no evidence for, since a forged
	// header could ask for any amount.
	mostZeros = 16 << 30
	// likelyRatio is how many bytes of text each lost byte of the stream is evidence for.
	likelyRatio = 32
)

// output is the contents as they are written, and their losses.
type output struct {
	dst     io.Writer
	written int64
	losses  []Loss
	zeros   int64 // that count against mostZeros
}

func (o *output) write(text []byte) error {
	n, err := stream.Write(o.dst, text)
	o.written += int64(n)
	return err
}

// writeText writes a text that the spans cover, with zeros for those that are lost.
func (o *output) writeText(text []byte, spans []span) error {
	for _, s := range spans {
		if s.verdict == lost {
			clear(text[s.start:s.end])
		}
		if s.verdict != proved {
			o.list(Loss{Offset: o.written + s.start, Length: s.end - s.start, Unverified: s.verdict == unverified})
		}
	}
	return o.write(text)
}

// writeZeros stands in for size bytes of text, which took coded bytes of the stream.
// Past mostZeros it only lists that something is lost.
func (o *output) writeZeros(size, coded int64, unsure bool) error {
	guessed := size
	if !unsure {
		guessed = max(size-likelyRatio*max(coded, 0), 0)
	}
	if o.zeros+guessed > mostZeros {
		size, guessed, unsure = 0, 0, true
	}
	o.zeros += guessed
	if size > 0 || unsure {
		o.list(Loss{Offset: o.written, Length: size, Unsure: unsure})
	}
	for left := size; left > 0; left -= int64(len(arena.Zeros)) {
		if err := o.write(arena.Zeros[:min(left, int64(len(arena.Zeros)))]); err != nil {
			return err
		}
	}
	return nil
}

// list adds a loss, or joins it to the one that it touches.
func (o *output) list(l Loss) {
	if len(o.losses) > 0 {
		if last := &o.losses[len(o.losses)-1]; last.Offset+last.Length == l.Offset && last.Unverified == l.Unverified {
			last.Length, last.Unsure = last.Length+l.Length, last.Unsure || l.Unsure
			return
		}
	}
	o.losses = append(o.losses, l)
}
