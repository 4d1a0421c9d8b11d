package console

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"flexz/cmd/flexz/internal/safefile"
)

// A Walk says what is done with a folder. It passes over the temporary files of any run.
type Walk struct {
	Recursive bool
	Wanted    func(name string) bool
	Quiet     bool
	Skips     func(folder string) bool // may be nil
	// Room is about how many bytes of names are held at a time, or 0 for any number.
	Room int64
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
	if name == filepath.VolumeName(name) && strings.HasSuffix(name, ":") {
		name += "." // C: is the current folder of that drive, and C:\ its root
	}
	w.visitFolder(&listing{folder: name, room: w.Room}, visit)
}

func (w Walk) visitFolder(l *listing, visit func(name string, err error)) {
	for !l.whole {
		if err := l.read(); err != nil {
			visit(l.folder, err)
		}
		for entry, ok := l.next(); ok; entry, ok = l.next() {
			switch path := l.pathOf(entry.name); {
			case entry.kind.IsDir() && w.Skips != nil && w.Skips(path):
			case entry.kind.IsDir():
				w.visitFolder(&listing{folder: path, parent: l, room: w.Room}, visit)
			case entry.kind.IsRegular() && !safefile.IsTemporary(entry.name) && w.Wanted(path):
				visit(path, nil)
			case !entry.kind.IsRegular() && !w.Quiet:
				visit(path, errSkipped)
			}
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
