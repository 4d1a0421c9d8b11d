package archivecmd

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
	"flexz/format/flz"
	"flexz/internal/display"
)

// A job is one file, and what is to be said of it. Until it is done, all but its
// name and its progress belong to its worker.
type job struct {
	name     string
	quiet    bool
	in       *input
	out      *console.Output
	progress console.Progress
	messages bytes.Buffer
	err      error

	recompressed int // Deflate streams
}

func (j *job) warn(err error) {
	if !j.quiet {
		console.ComplainTo(&j.messages, console.About(j.name, err))
	}
}

// watch shows done as the progress through the input, unless that would mix with the output.
func (j *job) watch(done func() int64) {
	if !j.out.IsTerminal() {
		j.progress.Watch(done, j.in.Size())
	}
}

// A worker converts one file after another, and keeps its tables between them.
type worker struct {
	settings    settings
	filesAtOnce int // how many workers share the threads and the memory
	protected   *protectedFiles
	reader      *flz.Reader

	writer       compressor
	plan         flz.Plan
	writerMemory int64 // the most that it has been allowed for any file
}

// newSoleWorker returns a worker for a run that has one output.
func newSoleWorker(s settings) *worker {
	return &worker{settings: s, protected: newProtectedFiles(s, nil)}
}

// convert compresses, decompresses or tests one input.
func (w *worker) convert(j *job) (err error) {
	if j.in, err = openInput(w.settings, j.name); err != nil {
		return err
	}
	defer j.in.Close()
	if w.settings.mode == modeCompress {
		if w.settings.output == "" && j.name != console.Stdio && w.settings.base.has(j.in.Info) { // NAME.flz would pass for its archive
			return errors.New("is a base of --patch-from, so a patch of it would hold nothing")
		}
		size, err := w.settings.sizeToPlanFor(j.in)
		if err != nil {
			return err
		}
		if err := w.prepareWriter(size, j.warn); err != nil {
			return err
		}
	}
	if j.out, err = w.openOutput(j); err != nil {
		return err
	}
	defer j.out.Discard()
	losses, err := w.writeOutput(j)
	if err != nil {
		return err
	}
	return w.finish(j, losses)
}

func (w *worker) openOutput(j *job) (*console.Output, error) {
	s, in := w.settings, j.in
	if s.mode == modeTest {
		return &console.Output{Writer: io.Discard}, nil
	}
	path, err := s.destination(in)
	if err != nil {
		return nil, err
	}
	if s.outputDir != nil {
		if path, err = s.outputDir.prepare(path, s.durable(), j.warn); err != nil {
			return nil, err
		}
	}
	return w.openOutputAt(path, in.Input)
}

// openOutputAt starts the output of in, which may be nil.
func (w *worker) openOutputAt(path string, in *console.Input) (*console.Output, error) {
	s := w.settings
	if err := w.protected.check(path); err != nil {
		if path == console.Stdio {
			path = console.StdoutName
		}
		return nil, console.About(path, err)
	}
	out, err := console.OpenOutput(path, in, s.force)
	switch {
	case err != nil:
	case s.mode == modeDecompress:
		if !s.noSparse {
			out.LeaveHoles()
		}
	case !s.reads() && !s.force && out.IsTerminal():
		out.Discard()
		return nil, errors.New("compressed data is not written to a terminal; use -f to insist, or see 'flexz --help'")
	}
	return out, err
}

func (w *worker) writeOutput(j *job) ([]flz.Loss, error) {
	defer j.progress.Watch(nil, 0)
	switch {
	case w.settings.salvage:
		return w.salvage(j)
	case w.settings.reads():
		return nil, w.decompress(j)
	}
	return nil, w.compress(j)
}

// finish verifies the output, commits it, and only then removes the input.
func (w *worker) finish(j *job, losses []flz.Loss) error {
	s := w.settings
	removable, verified := s.remove && j.out.IsFile() && j.in.IsRegular() && !s.base.has(j.in.Info), false
	if removable && !s.noVerify {
		err := w.readBack(j)
		// An input that has changed is no fault of the output, and is reported below.
		if err != nil && j.in.CheckUnchanged() == nil {
			return fmt.Errorf("kept, since its output could not be verified: %w", err)
		}
		verified = err == nil
	}
	if !removable && !s.reads() && j.in.hasChangedSize() {
		j.warn(errors.New("its size changed while it was being read"))
	}
	like := j.in.Attributes()
	if s.outputDir != nil && like != nil && j.out.IsFile() {
		like.Exposed = s.outputDir.exposes(j.in.Name, j.out.TempName())
	}
	if err := j.out.Commit(like, s.durable(), j.warn); err != nil {
		return err
	}
	if j.out.IsFile() {
		w.protected.addOutput(j.out.Name)
	}
	if len(losses) > 0 {
		return j.listLosses(losses, s.verbose)
	}
	if s.verbose {
		j.describe(s.mode, verified)
	}
	switch {
	case removable && (verified || s.noVerify):
		return j.removeInput()
	case removable:
		return console.ErrChanged
	case s.remove && s.base.has(j.in.Info):
		j.warn(errors.New("kept: --rm removes no base"))
	case s.remove && s.mode != modeTest && j.name != console.Stdio:
		j.warn(errors.New("kept: --rm applies only from a regular file to a regular file"))
	}
	return nil
}

func (j *job) removeInput() error {
	j.in.Close() // Windows removes no file that is open
	if err := j.in.CheckUnchanged(); err != nil {
		return err
	}
	links := safefile.OtherLinks(j.in.Name)
	err := safefile.Remove(j.in.Name)
	if err == nil && links > 0 {
		j.warn(fmt.Errorf("removed, but its contents remain under %s", display.Plural(links, "other hard link")))
	}
	return err
}

func (j *job) describe(mode mode, verified bool) {
	read, written, verdict := j.in.read.Load(), j.out.Written, "OK"
	if mode == modeCompress {
		verdict = fmt.Sprintf("%.1f%% saved", display.Saving(read, written))
	}
	if j.recompressed > 0 {
		verdict += ", " + display.Plural(j.recompressed, "Deflate stream") + " recompressed"
	}
	if verified {
		verdict += ", verified"
	}
	fmt.Fprintf(&j.messages, "%s: %s -> %s bytes, %s\n", console.Label(j.name), display.Count(read), display.Count(written), verdict)
}
