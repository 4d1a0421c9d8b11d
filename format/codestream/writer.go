package codestream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"flexz/internal/budget"
	"flexz/internal/lzwcode"
	"flexz/internal/stream"
)

const (
	// bufferSize is how much text a search sees at once.
	bufferSize = 8 << 20
	// Limits on the data codes between clears: TIFF's and PDF's, and the entry
	// by which old GIF viewers need a clear.
	maxTIFFCodes    = 3836
	compatibleEntry = 4093
)

var (
	errClosed = errors.New("write to a closed LZW writer")
	errZero   = errors.New("a zero LZW reader or writer has no dialect")
)

// Options adjust a Writer. The zero value is ready for use.
type Options struct {
	Effort Effort
	// Compatible clears a GIF table by entry 4093, as some old viewers need.
	Compatible bool
	// Threads is how many stretches are tried at once; 0 means one for each
	// processor. It does not change the output.
	Threads int
}

// A Writer encodes what is written to it. Its first error is final.
//
// Whenever its buffer is full it runs the ordinary encoder, and searches the text up
// to that one's last clear. Both are then at an empty table, so
// keeping the smaller piece keeps the whole no larger. If the ordinary encoder
// goes a whole buffer without a clear, the Writer follows it to its next, with
// the same table.
type Writer struct {
	dialect  lzwcode.Dialect
	options  Options
	maxCodes int // between clears
	capacity int // of text

	dst      io.Writer
	err      error
	closed   bool
	progress progress
	text     []byte
	ordinary ordinary
	packer   lzwcode.Packer
	cleared  bool // whether the stream has had a clear since its start
	// While following, text starts with the growth bytes that filled the table.
	// If there are none, the ordinary codes are copied.
	following bool
	growth    int
}

// NewWriter returns a writer of one stream to dst, which is whole after Close.
func NewWriter(dst io.Writer, dialect Dialect, options Options) (*Writer, error) {
	if err := validate(dialect.rules); err != nil {
		return nil, err
	}
	switch {
	case dialect.rules.Family == lzwcode.OldZ:
		return nil, errors.New("the old .Z stream is read only")
	case dialect.rules.TableBits < 10:
		return nil, errors.New("a .Z stream is written with 10 to 16 bits, since decoders disagree about 9")
	case options.Effort > Best || options.Threads < 0:
		return nil, fmt.Errorf("effort %d or threads %d is out of range", options.Effort, options.Threads)
	}
	options.Threads = budget.Threads(options.Threads)
	w := &Writer{dialect: dialect.rules, options: options, maxCodes: math.MaxInt32, capacity: bufferSize}
	if dialect.rules.HighBitFirst() {
		w.maxCodes = maxTIFFCodes
	} else if options.Compatible && dialect.rules.Family == lzwcode.GIF {
		w.maxCodes = compatibleEntry - dialect.rules.FirstFree()
	}
	if options.Effort == Fastest {
		w.capacity = 1 << 18
	}
	w.Reset(dst)
	return w, nil
}

// Reset drops any unfinished stream and starts a new one on dst.
func (w *Writer) Reset(dst io.Writer) {
	if !w.hasDialect() {
		return
	}
	w.closed = false
	w.progress.reset()
	w.dst, w.err, w.text, w.packer = dst, nil, w.text[:0], lzwcode.Packer{Dialect: w.dialect}
	w.cleared, w.following, w.growth = false, false, 0
	if w.dialect.IsZ() {
		w.ordinary = newOrdinary(w.dialect, 0)
		return
	}
	w.ordinary = newOrdinary(w.dialect, min(w.maxCodes, w.dialect.Room()+1))
	w.packer.Clear()
}

func (w *Writer) hasDialect() bool {
	if w.capacity == 0 {
		w.err = errZero
	}
	return w.capacity > 0
}

// Progress returns about how many of the bytes written have been encoded. Any
// goroutine may call it.
func (w *Writer) Progress() int64 { return w.progress.done.Load() }

// Write implements io.Writer. In a GIF stream each byte must fit the code size.
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.hasDialect() && w.err == nil && w.dialect.LiteralBits < 8 && len(p) > 0 && int(slices.Max(p)) >= w.dialect.Clear() {
		w.err = fmt.Errorf("pixel %d does not fit code size %d", slices.Max(p), w.dialect.LiteralBits)
	}
	for n < len(p) && w.err == nil {
		part := p[n:min(len(p), n+w.growth+w.capacity-len(w.text))]
		w.text = append(roomy(w.text, len(part)), part...)
		if n += len(part); len(w.text) == w.growth+w.capacity {
			w.drain(false)
		}
	}
	return n, w.err
}

// Close writes the rest of the stream. It leaves dst open, and may be called
// again.
func (w *Writer) Close() error {
	if w.hasDialect() && w.err == nil {
		if w.drain(true); w.err == nil {
			w.err, w.closed = errClosed, true
		}
	}
	if w.closed {
		return nil
	}
	return w.err
}

// drain writes out all of the text if final is set, and otherwise what is settled.
func (w *Writer) drain(final bool) {
	o := &w.ordinary
	o.feed(w.text, final)
	if !w.following && !final && len(o.clears) == 0 {
		w.following = true
		// The last entry ends with the first byte of one more phrase.
		if filling := w.dialect.Room() + 1; len(o.codes) >= filling && w.options.Effort != Fastest {
			w.packer.Put(o.codes[:filling]...)
			w.growth = o.position(filling)
			o.drop(filling, 0)
			w.progress.settle(w.growth)
		}
	}
	if w.following {
		w.follow()
	}
	if n := len(o.codes); final && n > 0 {
		w.search(n, true)
	} else if len(o.clears) > 0 {
		w.search(o.clears[len(o.clears)-1], false)
	}
	if final {
		w.packer.Finish()
	}
	_, w.err = stream.Write(w.dst, w.packer.Out)
	w.packer.Out = w.packer.Out[:0]
}

// follow writes the ordinary encoder's text up to its next clear.
func (w *Writer) follow() {
	o := &w.ordinary
	count := len(o.codes)
	if len(o.clears) > 0 {
		count = o.clears[0]
	}
	if w.growth == 0 {
		w.packer.Put(o.codes[:count]...)
	} else if count > 0 {
		c := newCutter(&job{dialect: w.dialect, text: w.text[:o.position(count)]})
		w.packer.Put(c.encodeFrozen(w.growth)...)
	}
	if len(o.clears) > 0 {
		w.clear()
		w.following, w.growth = false, 0
	}
	w.discard(count)
}

// discard drops the text of the first count ordinary codes.
func (w *Writer) discard(count int) {
	if count > 0 {
		end := w.ordinary.position(count)
		w.text = append(w.text[:w.growth], w.text[end:]...)
		w.ordinary.drop(count, end-w.growth)
		w.progress.settle(end - w.growth)
	}
}

func (w *Writer) clear() {
	w.packer.Clear()
	w.cleared = true
}

// search writes the text of the first count ordinary codes, after which comes a
// clear or, if final is set, the end.
func (w *Writer) search(count int, final bool) {
	o := &w.ordinary
	j := &job{dialect: w.dialect, maxCodes: w.maxCodes, text: w.text[:o.position(count)], first: !w.cleared, final: final}
	var path []stretch
	var stretches [][]uint16
	for from, clears := 0, append(o.clears, count); from < count; from, clears = clears[0], clears[1:] {
		s := stretch{start: o.position(from), end: o.position(clears[0])}
		s.bits = j.price(s.start, s.end, clears[0]-from)
		path, stretches = append(path, s), append(stretches, o.codes[from:clears[0]])
	}
	if w.options.Effort != Fastest {
		p := planFor(w.dialect, w.options.Effort)
		j.recurrences = sync.OnceValue(func() *recurrences { return newRecurrences(j.text) })
		j.cutters = make([]*cutter, w.options.Threads)
		if final { // the ordinary encoder is done with its table
			o.table.text, j.cutters[0] = j.text, &cutter{job: j, table: o.table}
		}
		j.progress = w.progress.search(len(j.text), len(p.rounds)+2)
		stretches = j.encode(j.search(path, o.ends[:count], p), p.finish)
	}
	for i, codes := range stretches {
		if w.packer.Put(codes...); !final || i < len(stretches)-1 {
			w.clear()
		}
	}
	w.discard(count)
}

// Encode appends the stream for src to dst.
func Encode(dst, src []byte, dialect Dialect, options Options) ([]byte, error) {
	out := bytes.NewBuffer(dst)
	w, err := NewWriter(out, dialect, options)
	if err != nil {
		return dst, err
	}
	_, _ = w.Write(src) // Close returns any error again
	if err := w.Close(); err != nil {
		return dst, err
	}
	return out.Bytes(), nil
}
