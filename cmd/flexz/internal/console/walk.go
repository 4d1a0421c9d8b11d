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
	// All has the walk visit everything as it is: folders before what is in them, links without
	// following them, and files of any kind or name.
	All bool
	// Skips, unless it is nil, leaves out a file, or a folder with all that is in it.
	Skips func(path string, isFolder bool) bool
	// Room is about how many bytes of names are held at a time, or 0 for any number.
	Room int64
}

var errSkipped = errors.New("skipped: not a regular file")

// Enters reports whether name is a folder to go through.
func (w Walk) Enters(name string) bool {
	if name == Stdio || !w.Recursive {
		return false
	}
	stat := os.Stat
	if w.All {
		stat = os.Lstat
	}
	info, err := stat(name)
	return err == nil && info.IsDir()
}

// Visit calls visit for the files that a name stands for, and for the names that have
// a fault or are skipped, each with an error for Report.
func (w Walk) Visit(name string, visit func(name string, err error)) {
	enters := w.Enters(name)
	if w.Skips != nil && w.Skips(name, enters) {
		return
	}
	if !enters || w.All {
		visit(name, nil)
	}
	if !enters {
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
			case w.Skips != nil && w.Skips(path, entry.kind.IsDir()):
			case entry.kind.IsDir():
				if w.All {
					visit(path, nil)
				}
				w.visitFolder(&listing{folder: path, parent: l, room: w.Room}, visit)
			case w.All || entry.kind.IsRegular() && !safefile.IsTemporary(entry.name) && w.Wanted(path):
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
