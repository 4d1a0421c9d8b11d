package main

import (
	"io"
	"reflect"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/format/z"
	"flexz/internal/budget"
)

// A compressor is the Writer of either format.
type compressor interface {
	io.WriteCloser
	Reset(dst io.Writer)
	Progress() int64
}

// zMemory returns the most bytes that writing a .Z file takes, as measured on noise.
func zMemory(size int64, threads int, effort codestream.Effort) int64 {
	if effort == codestream.Fastest {
		return 8 << 20
	}
	return int64(threads+1)*8<<20 + 20*min(size, 8<<20)
}

// sizeToPlanFor returns the input's size. It reads ahead in a pipe only if a short
// one would get a better plan, or would fit where a long one does not.
func (w *worker) sizeToPlanFor(in *input) (int64, error) {
	size := in.size()
	if size == 0 { // as the files under /proc claim
		size = console.UnknownSize
	}
	if size != console.UnknownSize || w.writeMemory(size, 1) <= budget.Host.Available && len(w.sacrifices(size)) == 0 {
		return size, nil
	}
	return in.sizeIfUnder(min(16<<20, w.threadLimit()/16))
}

// prepareWriter makes sure of the memory, before any file is created.
func (w *worker) prepareWriter(in *input) error {
	size, err := w.sizeToPlanFor(in)
	if err != nil {
		return err
	}
	if err := system.RequireMemory("one thread", w.writeMemory(size, 1), "; use a lower level, or --memory"); err != nil {
		return err
	}
	plan, threads := w.planFor(size), 1
	if w.width == 1 {
		threads = w.writeThreads(size)
	}
	w.reportSacrifices(size, threads)
	if w.writer == nil || threads < w.threads || !reflect.DeepEqual(plan, w.plan) {
		w.dropWriter()
		w.plan, w.threads = plan, threads
		if w.writer, err = w.newWriter(size); err != nil {
			return err
		}
	}
	w.writerMemory = max(w.writerMemory, w.writeMemory(size, w.threads))
	return nil
}

func (w *worker) newWriter(size int64) (compressor, error) {
	if w.format == "z" {
		return z.NewWriter(io.Discard, z.Options{Bits: w.dictionary.Bits, Threads: w.threads, Effort: w.zEffort})
	}
	options := w.optionsFor(size)
	options.Threads = w.threads
	return flz.NewWriter(io.Discard, options)
}

func (w *worker) dropWriter() {
	w.writer = nil
	freeMemory(w.writerMemory)
	w.writerMemory = 0
}

func (w *worker) shrink(dst io.Writer, in *input, watch func(func() int64)) error {
	w.writer.Reset(dst)
	watch(w.writer.Progress)
	if _, err := io.Copy(w.writer, in); err != nil {
		return err
	}
	return w.writer.Close()
}
