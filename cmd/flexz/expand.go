package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
	"flexz/format/flz"
	"flexz/format/z"
	"flexz/internal/budget"
	"flexz/internal/display"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

// A part is the range of the contents that --range asks for.
type part struct{ offset, length int64 }

func parsePart(text string) (*part, error) {
	offset, length, ok := strings.Cut(text, ":")
	p := &part{length: math.MaxInt64}
	if ok {
		p.offset, ok = parseSize(offset)
	}
	if ok && length != "" {
		p.length, ok = parseSize(length)
	}
	if !ok {
		return nil, fmt.Errorf("--range takes OFFSET:LENGTH in bytes, such as 1000:50, 2GiB:1MiB or 4096:, not %q", text)
	}
	return p, nil
}

func (p *part) pastTheEnd(size int64) error {
	return fmt.Errorf("--range starts at %s, and the contents have only %s bytes", display.Count(p.offset), display.Count(size))
}

// readOptions gives the worker its share of the threads and the memory.
func (w *worker) readOptions() flz.Options {
	if w.width > 1 {
		return flz.Options{Threads: 1, MemoryLimit: w.sharedReadLimit() / int64(w.width)}
	}
	options := flz.Options{Threads: w.options.Threads, MemoryLimit: w.readLimit()}
	if w.options.MemoryLimit == 0 && options.MemoryLimit < budget.Host.Available {
		options.MemoryLimit = 0 // the default, under which only a window may take the extra
	}
	return options
}

func (w *worker) expand(out *console.Output, in *input, watch func(func() int64)) error {
	format, err := in.format()
	if err != nil {
		return err
	}
	watch(in.read.Load)
	switch {
	case format == magic.Z:
		r, err := openZ(in, w.warn)
		if err != nil {
			return err
		}
		return w.copyPart(out, r)
	case format != magic.FLZ && w.force && out.Name == console.StdoutName:
		return w.copyPart(out, in)
	case w.part != nil && in.size() != console.UnknownSize:
		return w.advise(w.readPart(out, in), in)
	case w.reader == nil:
		if w.reader, err = flz.NewReader(in, w.readOptions()); err != nil {
			return err
		}
	default:
		w.reader.Reset(in)
	}
	watch(w.reader.Progress)
	return w.advise(w.copyPart(out, w.reader), in)
}

func openZ(src io.Reader, warn func(error)) (*z.Reader, error) {
	r, err := z.NewReader(src)
	if err == nil && r.UnknownFlags() != 0 {
		warn(fmt.Errorf("the .Z header has unknown flags %#x, which are ignored", r.UnknownFlags()))
	}
	return r, err
}

// advise adds the way out to an error from a .flz archive.
func (a *archiver) advise(err error, in *input) error {
	switch {
	case errors.Is(err, flz.ErrMemoryLimit) && a.readLimit() == budget.Host.Available:
		return fmt.Errorf("%w, which is all that the system's limit leaves", err)
	case errors.Is(err, flz.ErrMemoryLimit):
		return fmt.Errorf("%w; --memory raises it", err)
	case a.salvage || in.read.Load() == 0 || in.isZ:
	case errors.Is(err, flz.ErrCorrupt) || errors.Is(err, flz.ErrUnsupported) || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%w; 'flexz -d --salvage' recovers what is whole", err)
	case errors.Is(err, flz.ErrFormat) && strings.Contains(err.Error(), magic.Describe(nil)):
		return fmt.Errorf("%w; if it is a damaged archive, try 'flexz -d --salvage'", err)
	}
	return err
}

// copyPart copies what --range asks for, or all.
func (w *worker) copyPart(dst io.Writer, src io.Reader) error {
	if w.part != nil {
		if n, err := io.CopyN(io.Discard, src, w.part.offset); stream.Ended(err) {
			return w.part.pastTheEnd(n)
		} else if err != nil {
			return err
		}
		src = io.LimitReader(src, w.part.length)
	}
	_, err := io.Copy(dst, src)
	return err
}

// readPart is copyPart for an archive that can be read anywhere.
func (w *worker) readPart(dst io.Writer, in *input) error {
	// Large reads keep the threads busy. Under a tight limit the buffer must fit the
	// process's own allowance.
	options, size := w.readOptions(), int64(system.Baseline/6)
	if options.MemoryLimit = w.sharedReadLimit(); options.MemoryLimit >= flz.DefaultMemoryLimit {
		size = int64(min(w.mostThreads(), 16)) << 24
		options.MemoryLimit -= size
	}
	r, err := flz.NewReaderAt(in, in.size(), options)
	if err != nil {
		return err
	}
	if w.part.offset > r.Size() {
		return w.part.pastTheEnd(r.Size())
	}
	length := min(w.part.length, r.Size()-w.part.offset)
	_, err = io.CopyBuffer(dst, io.NewSectionReader(r, w.part.offset, length), make([]byte, max(min(size, length), 1)))
	return err
}
