package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
	"flexz/format/flz"
	"flexz/internal/display"
)

// A worker converts one file after another, and keeps its tables between them.
type worker struct {
	*archiver
	width  int // of its team
	reader *flz.Reader

	writer       compressor
	plan         flz.Plan
	threads      int
	writerMemory int64 // the most that it has been allowed for any file

	*errand
}

func (w *worker) warn(err error) {
	if !w.quiet {
		console.ComplainTo(&w.messages, console.About(w.name, err))
	}
}

// convert compresses, decompresses or tests one input.
func (w *worker) convert(e *errand) error {
	w.errand = e
	in, err := w.open(e.name)
	if err != nil {
		return err
	}
	defer in.Close()
	if !w.reads() {
		if err := w.prepareWriter(in); err != nil {
			return err
		}
	}
	out, err := w.openOutputFor(in)
	if err != nil {
		return err
	}
	defer out.Discard()
	losses, err := w.pump(out, in)
	if err != nil {
		return err
	}
	removable := w.remove && out.IsFile() && in.IsRegular()
	verified := false
	if removable && !w.noVerify {
		// An input that has changed is no fault of the output, and is reported below.
		if err := w.readBack(out, in); err == nil {
			verified = true
		} else if in.CheckUnchanged() == nil {
			return fmt.Errorf("kept, since its output could not be verified: %w", err)
		}
	}
	if !removable && !w.reads() && in.hasChangedSize() {
		w.warn(errors.New("its size changed while it was being read"))
	}
	if err := out.Commit(in.Attributes(), w.remove, w.warn); err != nil {
		return err
	}
	if len(losses) > 0 {
		return w.listLosses(losses, out.Written)
	}
	if w.verbose {
		w.describe(in.read.Load(), out.Written, verified)
	}
	switch {
	case removable && (verified || w.noVerify):
		return w.removeInput(in)
	case removable:
		return console.ErrChanged
	case w.remove && !w.test && in.Name != console.Stdio:
		w.warn(errors.New("kept: --rm applies only from a regular file to a regular file"))
	}
	return nil
}

func (w *worker) openOutputFor(in *input) (*console.Output, error) {
	if w.test {
		return &console.Output{Writer: io.Discard}, nil
	}
	path, err := w.destination(in)
	if err != nil {
		return nil, err
	}
	out, err := console.OpenOutput(path, in.Input, w.force)
	switch {
	case err != nil:
	case w.decompress:
		out.LeaveHoles()
	case !w.force && out.IsTerminal():
		out.Discard()
		return nil, errors.New("compressed data is not written to a terminal; use -f to insist, or see 'flexz --help'")
	}
	return out, err
}

func (w *worker) pump(out *console.Output, in *input) ([]flz.Loss, error) {
	defer w.gauge.Watch(nil, 0)
	watch := func(done func() int64) {
		if !out.IsTerminal() {
			w.gauge.Watch(done, in.size())
		}
	}
	switch {
	case w.salvage:
		return w.rescue(out, in, watch)
	case w.reads():
		return nil, w.expand(out, in, watch)
	}
	return nil, w.shrink(out, in, watch)
}

func (w *worker) removeInput(in *input) error {
	in.Close() // Windows removes no file that is open
	if err := in.CheckUnchanged(); err != nil {
		return err
	}
	links := safefile.OtherLinks(in.Name)
	err := os.Remove(in.Name)
	if err == nil && links > 0 {
		w.warn(fmt.Errorf("removed, but its contents remain under %s", display.Plural(links, "other hard link")))
	}
	return err
}

func (w *worker) describe(read, written int64, verified bool) {
	verdict := fmt.Sprintf("%.1f%% saved", display.Saving(read, written))
	if w.reads() {
		verdict = "OK"
	}
	if verified {
		verdict += ", verified"
	}
	fmt.Fprintf(&w.messages, "%s: %s -> %s bytes, %s\n", console.Label(w.name), display.Count(read), display.Count(written), verdict)
}
