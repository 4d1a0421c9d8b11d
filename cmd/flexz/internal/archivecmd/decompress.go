package archivecmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"flexz/cmd/flexz/internal/console"
	"flexz/format/flz"
	"flexz/format/z"
	"flexz/internal/budget"
	"flexz/internal/display"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

// A byteRange is the part of the contents that --range asks for.
type byteRange struct{ offset, length int64 }

func (r *byteRange) pastTheEnd(size int64) error {
	return fmt.Errorf("--range starts at %s, and the contents have only %s bytes", display.Count(r.offset), display.Count(size))
}

// readOptions gives the worker its share of the threads and the memory.
func (w *worker) readOptions() flz.Options {
	options := w.settings.options
	if w.filesAtOnce > 1 {
		options.MemoryLimit = budget.Reading(options.MemoryLimit).Bytes / int64(w.filesAtOnce)
	}
	return options
}

func (w *worker) decompress(j *job) error {
	s, in, out := w.settings, j.in, j.out
	format, err := in.format()
	if err != nil {
		return err
	}
	j.watch(in.read.Load)
	switch {
	case format == magic.Z:
		r, err := openZ(in, j.warn)
		if err != nil {
			return err
		}
		return s.byteRange.copy(out, r)
	case format != magic.FLZ && s.force && out.Name == console.StdoutName:
		return s.byteRange.copy(out, in)
	case s.byteRange != nil && in.Size() != console.UnknownSize:
		return s.advise(w.readRange(out, in), in)
	case w.reader == nil:
		if w.reader, err = flz.NewReader(in, w.readOptions()); err != nil {
			return err
		}
	default:
		w.reader.Reset(in)
	}
	j.watch(w.reader.Progress)
	return s.advise(s.byteRange.copy(out, w.reader), in)
}

func openZ(src io.Reader, warn func(error)) (*z.Reader, error) {
	r, err := z.NewReader(src)
	if err == nil && r.UnknownFlags() != 0 {
		warn(fmt.Errorf("the .Z header has unknown flags %#x, which are ignored", r.UnknownFlags()))
	}
	return r, err
}

// advise adds the way out to an error from a .flz archive.
func (s settings) advise(err error, in *input) error {
	salvage := "flexz -d --salvage"
	if s.mode == modeExtract || s.mode == modeContents {
		salvage = "flexz -x --salvage"
	}
	switch {
	case errors.Is(err, flz.ErrMemoryLimit) && s.heapLimit() == budget.Host.Available:
		return fmt.Errorf("%w, which is all that the system's limit leaves", err)
	case errors.Is(err, flz.ErrMemoryLimit):
		return fmt.Errorf("%w; --memory raises it", err)
	case errors.Is(err, flz.ErrBase) && s.base == nil:
		return fmt.Errorf("%w; give that with --patch-from", err)
	case s.salvage || in.read.Load() == 0 || in.isZ:
	case errors.Is(err, flz.ErrCorrupt) || errors.Is(err, flz.ErrUnsupported) || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%w; '%s' recovers what is whole", err, salvage)
	case errors.Is(err, flz.ErrFormat) && strings.Contains(err.Error(), magic.Describe(nil)):
		return fmt.Errorf("%w; if it is a damaged archive, try '%s'", err, salvage)
	}
	return err
}

// copy copies the range of src, or all of it if r is nil.
func (r *byteRange) copy(dst io.Writer, src io.Reader) error {
	if r != nil {
		n, err := io.CopyN(io.Discard, src, r.offset)
		if stream.Ended(err) {
			return r.pastTheEnd(n)
		} else if err != nil {
			return err
		}
		src = io.LimitReader(src, r.length)
	}
	_, err := io.Copy(dst, src)
	return err
}

// readRange is byteRange.copy for an archive that can be read anywhere.
func (w *worker) readRange(dst io.Writer, in *input) error {
	r := w.settings.byteRange
	_, err := flz.CopyRange(dst, in, in.Size(), r.offset, r.length, w.readOptions())
	if !stream.Ended(err) {
		return err
	}
	info, err := flz.Stat(io.NewSectionReader(in, 0, in.Size()))
	return cmp.Or(err, r.pastTheEnd(info.Size))
}
