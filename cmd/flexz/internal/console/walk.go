package console

import (
	"cmp"
	"errors"
	"iter"
	"os"
	"strings"
)

// A Walk says what is done with a folder.
type Walk struct {
	Recursive bool
	Wanted    func(name string) bool
	Quiet     bool
}

var errSkipped = errors.New("skipped: not a regular file")

// Enters reports whether name is a folder to go through.
func (w Walk) Enters(name string) bool {
	if name == Stdio || !w.Recursive {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// Files yields the files that a name stands for, and the names that have a fault
// or are skipped, each with an error for Report.
func (w Walk) Files(name string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if w.Enters(name) {
			w.enter(name, yield)
		} else {
			yield(name, nil)
		}
	}
}

func (w Walk) enter(folder string, yield func(string, error) bool) (more bool) {
	const separator = string(os.PathSeparator)
	entries, err := os.ReadDir(folder)
	more = err == nil || yield(folder, err)
	for _, entry := range entries {
		switch name := strings.TrimSuffix(folder, separator) + separator + entry.Name(); {
		case !more:
		case entry.IsDir():
			more = w.enter(name, yield)
		case !entry.Type().IsRegular():
			more = w.Quiet || yield(name, errSkipped)
		case w.Wanted(name):
			more = yield(name, nil)
		}
	}
	return more
}

// Report prints a file's error, if any, and returns ErrReported if that is a failure.
func Report(name string, err error) error {
	if err != nil {
		Complain(About(name, err))
	}
	if err == nil || errors.Is(err, errSkipped) {
		return nil
	}
	return ErrReported
}

// Each calls visit for each file. It reports a failure and goes on, and
// returns ErrReported at the end if there was any.
func (w Walk) Each(names []string, visit func(name string) error) (failed error) {
	for _, name := range names {
		for file, err := range w.Files(name) {
			if err == nil {
				err = visit(file)
			}
			failed = cmp.Or(Report(file, err), failed)
		}
	}
	return failed
}
