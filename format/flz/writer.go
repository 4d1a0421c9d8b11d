package flz

import (
	"errors"
	"io"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/arena"
)

var errClosed = errors.New("write to a closed flz.Writer")

// A Writer compresses what is written to it. Its first error is final.
type Writer struct {
	recipe  codec.Recipe
	threads int

	dst     io.Writer
	filling []byte
	jobs    jobs
	tally   container.Tally
	err     error
}

// NewWriter returns a writer of one archive to dst. The archive is whole only
// after Close.
func NewWriter(dst io.Writer, options Options) (*Writer, error) {
	recipe, err := options.recipe()
	if err != nil {
		return nil, err
	}
	w := &Writer{recipe: recipe, threads: options.threads(), dst: dst}
	if options.Threads == 0 {
		tables, _ := recipe.Memory()
		each := tables + 2*int64(w.recipe.BlockSize)
		w.threads = int(max(min(int64(w.threads), options.memoryLimit()/each), 1))
	}
	return w, nil
}

// Reset drops any unfinished archive and starts a new one on dst, keeping the
// options and the memory.
func (w *Writer) Reset(dst io.Writer) {
	w.jobs.abandon()
	w.dst, w.filling, w.tally, w.err = dst, w.filling[:0], container.Tally{}, nil
}

// Write implements io.Writer.
func (w *Writer) Write(p []byte) (n int, err error) {
	const smallInput = 1 << 16
	for n < len(p) && w.err == nil {
		part := p[n:min(len(p), n+w.recipe.BlockSize-len(w.filling))]
		if len(w.filling)+len(part) > smallInput && cap(w.filling) < w.recipe.BlockSize {
			w.filling = append(arena.Sized[byte](nil, w.recipe.BlockSize)[:0], w.filling...)
		}
		w.filling = append(w.filling, part...)
		if n += len(part); len(w.filling) == w.recipe.BlockSize {
			w.submit()
		}
	}
	return n, w.err
}

// Close writes the rest of the archive. It leaves dst open, and may be called
// again.
func (w *Writer) Close() error {
	if errors.Is(w.err, errClosed) {
		return nil
	}
	if len(w.filling) > 0 && w.err == nil {
		w.submit()
	}
	for len(w.jobs.running) > 0 && w.err == nil {
		w.writeOldest()
	}
	if w.send(w.tally.AppendEnd(w.opening())); w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}

func (w *Writer) submit() {
	if len(w.jobs.running) == w.threads {
		w.writeOldest()
	}
	j := w.jobs.take()
	j.text, w.filling = w.filling, j.text[:0]
	w.jobs.start(j, func() error { return j.encode(w.recipe) })
}

func (j *job) encode(recipe codec.Recipe) (err error) {
	j.header = container.Header{TextSize: uint32(len(j.text)), TextSum: container.Checksum(j.text)}
	if j.header.Method, j.payload, err = j.coder.Encode(j.payload, j.text, recipe); err != nil {
		return err
	}
	j.header.PayloadSize, j.header.PayloadSum = uint32(len(j.output())), container.Checksum(j.output())
	return nil
}

func (j *job) output() []byte {
	if j.header.Method == (codec.Method{}) {
		return j.text
	}
	return j.payload
}

func (w *Writer) writeOldest() {
	var j *job
	if j, w.err = w.jobs.finish(); w.err != nil {
		return
	}
	j.header.Index = w.tally.Blocks
	w.send(j.header.Append(w.opening()))
	w.send(j.output())
	w.tally.Add(j.header)
}

// opening returns what must come before the next record.
func (w *Writer) opening() []byte {
	if w.tally.Size > 0 {
		return nil
	}
	return container.AppendStart(nil)
}

func (w *Writer) send(p []byte) {
	if w.err != nil {
		return
	}
	var n int
	if n, w.err = w.dst.Write(p); w.err == nil && n < len(p) {
		w.err = io.ErrShortWrite
	}
}
