package archivecmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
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

// sizeToPlanFor returns the input's size. It reads ahead in a pipe only if that may matter.
func (s settings) sizeToPlanFor(in *input) (int64, error) {
	size := cmp.Or(in.Size(), console.UnknownSize) // the files under /proc claim to be empty
	if size != console.UnknownSize || !s.sizeMatters() {
		return size, nil
	}
	head, err := in.peek(int(min(16<<20, s.writeLimit()/16)))
	if in.ended {
		size = int64(len(head))
	}
	return size, err
}

// sizeMatters reports whether a short input would get a better plan than one of unknown size, or fit where that does not.
func (s settings) sizeMatters() bool {
	return s.writeMemory(s.pipePlan, console.UnknownSize, 1) > budget.Host.Available || len(s.reductions(s.pipePlan, console.UnknownSize)) > 0
}

// prepareWriter makes sure of the memory for an input of size bytes, before any file is created.
func (w *worker) prepareWriter(size int64, warn func(error)) (err error) {
	s := w.settings
	plan := s.planFor(size)
	if err := system.RequireMemory("one thread", s.leastMemory(plan, size), "; use a lower level, --long=0, or --memory"); err != nil {
		return err
	}
	if reductions := s.reductions(plan, size); s.noAdjust && len(reductions) > 0 {
		return s.adjustmentRefused(reductions...)
	}
	if err := s.memoryWarning(plan, size); err != nil {
		warn(err)
	}
	if w.writer == nil || !reflect.DeepEqual(plan, w.plan) {
		w.dropWriter()
		w.plan = plan
		if w.writer, err = s.newWriter(size, plan.Threads); err != nil {
			return err
		}
	}
	w.writerMemory = max(w.writerMemory, s.writeMemory(plan, size, plan.Threads))
	return nil
}

func (s settings) newWriter(size int64, threads int) (compressor, error) {
	if s.format == formatZ {
		return z.NewWriter(io.Discard, z.Options{Bits: s.z.Bits, Effort: s.z.Effort, Threads: threads})
	}
	return flz.NewWriter(io.Discard, s.optionsFor(size))
}

func (w *worker) dropWriter() {
	w.writer = nil
	freeMemory(w.writerMemory)
	w.writerMemory = 0
}

func (w *worker) compress(j *job) error {
	w.writer.Reset(j.out)
	j.watch(w.writer.Progress)
	_, err := io.Copy(w.writer, j.in)
	if err == nil {
		err = w.writer.Close()
	}
	if archive, ok := w.writer.(*flz.Writer); ok {
		j.recompressed = archive.Recompressed()
	}
	return w.settings.outcomeOfWriting(err)
}

// outcomeOfWriting takes the result of closing a compressor.
func (s settings) outcomeOfWriting(err error) error {
	if errors.Is(err, flz.ErrMemoryLimit) {
		return fmt.Errorf("%w; use --no-recompress, a lower level, or --memory", err)
	}
	return cmp.Or(s.base.checkUnchanged(), err)
}
