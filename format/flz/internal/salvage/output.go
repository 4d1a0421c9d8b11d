package salvage

import (
	"io"

	"flexz/internal/stream"
)

// A Loss is flz.Loss.
type Loss struct {
	Offset, Length int64
	Unsure         bool
}

// output is the contents as they are written, and their losses.
type output struct {
	dst     io.Writer
	written int64
	losses  []Loss
}

func (o *output) write(text []byte) error {
	n, err := stream.Write(o.dst, text)
	o.written += int64(n)
	return err
}

var zeros [1 << 16]byte

func (o *output) writeZeros(size int64, unsure bool) error {
	o.list(Loss{Offset: o.written, Length: size, Unsure: unsure})
	for left := size; left > 0; left -= int64(len(zeros)) {
		if err := o.write(zeros[:min(left, int64(len(zeros)))]); err != nil {
			return err
		}
	}
	return nil
}

// list adds a loss, or joins it to the one that it touches.
func (o *output) list(l Loss) {
	if len(o.losses) > 0 {
		if last := &o.losses[len(o.losses)-1]; last.Offset+last.Length == l.Offset {
			last.Length, last.Unsure = last.Length+l.Length, last.Unsure || l.Unsure
			return
		}
	}
	o.losses = append(o.losses, l)
}
