// Package gif makes GIF files smaller without changing what they show. Only the
// LZW data of each frame is rewritten; every other byte stays as it was.
package gif

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"flexz/format/codestream"
)

// Errors from Optimize wrap one of these, or io.ErrUnexpectedEOF.
var (
	ErrFormat   = errors.New("not a valid GIF file")
	ErrTooLarge = errors.New("too many pixels")
)

// A frame over MaxFramePixels is copied as it is, and a file whose other frames
// add up to over MaxFilePixels is refused. Both are known from the headers.
const (
	MaxFramePixels = 1 << 26
	MaxFilePixels  = 1<<31 - 1
)

// Optimize returns a GIF with the same pixels and blocks as file, and no larger.
// Each new frame has been decoded and compared. A frame that is not fully
// understood is copied as it is, and a note says why. The threads share the frames,
// and do not change the result.
func Optimize(file []byte, options codestream.Options) (optimized []byte, notes []string, err error) {
	frames, err := findFrames(file)
	if err != nil {
		return nil, nil, err
	}
	var total int64
	for _, f := range frames {
		total += f.work()
	}
	if total > MaxFilePixels {
		return nil, nil, fmt.Errorf("%w: the frames have %d, and the limit is %d", ErrTooLarge, total, MaxFilePixels)
	}
	results := shrinkAll(file, frames, options)
	copied := 0
	for i, f := range frames {
		r := results[i]
		if r.err != nil {
			return nil, nil, fmt.Errorf("frame %d: %w", i+1, r.err)
		}
		if r.whyCopied != nil {
			notes = append(notes, fmt.Sprintf("frame %d is copied as it is: %v", i+1, r.whyCopied))
		}
		if r.data != nil {
			optimized, copied = append(append(optimized, file[copied:f.start]...), r.data...), f.end
		}
	}
	return append(optimized, file[copied:]...), notes, nil
}

// A result has a frame's new data, or none if the old stays.
type result struct {
	data           []byte
	whyCopied, err error
}

// shrink encodes a frame's data again. If doubtful is set, it searches only if the
// ordinary encoder gains something.
func (d decoder) shrink(data []byte, count int64, options codestream.Options, doubtful bool) result {
	pixels, spare, why := d.pixels(data, count)
	if why != nil {
		return result{whyCopied: why}
	}
	if doubtful {
		if ordinary, err := encode(pixels, spare, codestream.Options{Effort: codestream.Fastest}); err != nil || len(ordinary) >= len(data) {
			return result{err: err}
		}
	}
	smaller, err := encode(pixels, spare, options)
	switch {
	case err != nil:
		return result{err: err}
	case len(smaller) > len(data) && options.Compatible:
		return result{whyCopied: errors.New("a compatible encoding would be larger")}
	case len(smaller) >= len(data) && !options.Compatible:
		return result{}
	}
	if again, kept, err := d.pixels(smaller, count); err != nil || !bytes.Equal(again, pixels) || !bytes.Equal(kept, spare) {
		return result{err: errors.Join(errors.New("the new encoding does not decode to the same pixels"), err)}
	}
	return result{data: smaller}
}

func encode(pixels, spare []byte, options codestream.Options) ([]byte, error) {
	codeSize := max(bits.Len8(slices.Max(pixels)), 2)
	stream, err := codestream.Encode(nil, pixels, codestream.GIF(codeSize), options)
	return wrap(codeSize, append(stream, spare...)), err
}

// decoder keeps a reader for each code size, as an animation has many frames.
type decoder map[int]*codestream.Reader

// pixels decodes a frame's data, and returns the bytes after its end code too. Or
// it says why the frame is not fully understood.
func (d decoder) pixels(data []byte, count int64) (pixels, spare []byte, err error) {
	if count == 0 {
		return nil, nil, errors.New("it has no pixels")
	}
	if count > MaxFramePixels {
		return nil, nil, fmt.Errorf("it has %d pixels, and the limit is %d", count, MaxFramePixels)
	}
	codeSize, stream := unwrap(data)
	if d[codeSize] == nil {
		r, err := codestream.NewReader(nil, codestream.GIF(codeSize))
		if err != nil {
			return nil, nil, err
		}
		d[codeSize] = r
	}
	r := d[codeSize]
	r.Reset(bytes.NewReader(stream))
	pixels, err = io.ReadAll(io.LimitReader(r, count+1))
	switch {
	case int64(len(pixels)) > count:
		return nil, nil, fmt.Errorf("it has data for more than its %d pixels", count)
	case err != nil && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, nil, err
	case int64(len(pixels)) < count:
		return nil, nil, fmt.Errorf("it has data for only %d of its %d pixels", len(pixels), count)
	case err == nil && r.Offset() < int64(len(stream)):
		spare = stream[r.Offset():]
	}
	return pixels, spare, nil // a missing end code is harmless once all pixels are there
}
