package main

import (
	"fmt"
	"io"

	"flexz/cmd/flexz/internal/system"
	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/format/z"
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

// prepareWriter makes sure of the memory, before any file is created.
func (w *worker) prepareWriter(in *input) (err error) {
	size := in.size()
	if size == unknownSize && w.writeMemory(size, 1) > system.Memory() {
		if size, err = in.sizeIfUnder(min(16<<20, system.Memory()/16)); err != nil {
			return err
		}
	}
	if err := requireMemory("one thread", w.writeMemory(size, 1), "; use a lower level, or --memory"); err != nil {
		return err
	}
	if need := w.plan.ReadMemory(size); w.format != "z" && w.options.MemoryLimit == 0 && need > flz.DefaultMemoryLimit {
		w.warn(fmt.Errorf("with so long a window, decompressing may need --memory %dMiB", (need+1<<20-1)>>20))
	}
	threads := 1
	if w.width == 1 {
		threads = w.writeThreads(size)
	}
	if w.writer != nil && threads >= w.threads {
		return nil
	}
	if w.threads = threads; w.format == "z" {
		w.writer, err = z.NewWriter(io.Discard, z.Options{Bits: w.dictionary.Bits, Threads: threads, Effort: w.zEffort})
		return err
	}
	options := w.options
	options.Threads = threads
	w.writer, err = flz.NewWriter(io.Discard, options)
	return err
}

func (w *worker) shrink(dst io.Writer, in *input, watch func(func() int64)) error {
	w.writer.Reset(dst)
	watch(w.writer.Progress)
	if _, err := io.Copy(w.writer, in); err != nil {
		return err
	}
	return w.writer.Close()
}
