package console

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// A Walk says what is done with a folder.
type Walk struct {
	Recursive bool
	Wanted    func(name string) bool
	Quiet     bool
	Skips     func(folder string) bool // may be nil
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

// Visit calls visit for the files that a name stands for, and for the names that have
// a fault or are skipped, each with an error for Report.
func (w Walk) Visit(name string, visit func(name string, err error)) {
	if !w.Enters(name) {
		visit(name, nil)
		return
	}
	const separator = string(os.PathSeparator)
	if name == filepath.VolumeName(name) && strings.HasSuffix(name, ":") {
		name += "." // C: is the current folder of that drive, and C:\ its root
	}
	entries, err := os.ReadDir(name)
	if err != nil {
		visit(name, err)
	}
	for _, entry := range entries {
		switch path := strings.TrimSuffix(name, separator) + separator + entry.Name(); {
		case entry.IsDir() && w.Skips != nil && w.Skips(path):
		case entry.IsDir():
			w.Visit(path, visit)
		case entry.Type().IsRegular() && w.Wanted(path):
			visit(path, nil)
		case !entry.Type().IsRegular() && !w.Quiet:
			visit(path, errSkipped)
		}
	}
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
		w.Visit(name, func(file string, err error) {
			if err == nil {
				err = visit(file)
			}
			failed = cmp.Or(Report(file, err), failed)
		})
	}
	return failed
}
