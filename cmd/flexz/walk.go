package main

import (
	"errors"
	"iter"
	"os"
	"strings"
)

// walk says what is done with a folder.
type walk struct {
	recursive bool
	wanted    func(name string) bool
	quiet     bool
}

// everyFile takes all regular files in a folder.
var everyFile = walk{recursive: true, wanted: func(string) bool { return true }}

var errSkipped = errors.New("skipped: not a regular file")

func (w walk) enters(name string) bool {
	if name == stdio || !w.recursive {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// files yields the files that a name stands for, and the names that have a fault
// or errSkipped.
func (w walk) files(name string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if w.enters(name) {
			w.enter(name, yield)
		} else {
			yield(name, nil)
		}
	}
}

func (w walk) enter(folder string, yield func(string, error) bool) (more bool) {
	const separator = string(os.PathSeparator)
	entries, err := os.ReadDir(folder)
	more = err == nil || yield(folder, err)
	for _, entry := range entries {
		switch name := strings.TrimSuffix(folder, separator) + separator + entry.Name(); {
		case !more:
		case entry.IsDir():
			more = w.enter(name, yield)
		case !entry.Type().IsRegular():
			more = w.quiet || yield(name, errSkipped)
		case w.wanted(name):
			more = yield(name, nil)
		}
	}
	return more
}

// outcome remembers whether any file failed.
type outcome struct{ failed error }

func (o *outcome) report(name string, err error) {
	if err != nil {
		complain(about(name, err))
	}
	if err != nil && !errors.Is(err, errSkipped) {
		o.failed = errReported
	}
}

// eachFile calls visit for each file. It reports a failure and goes on, and
// returns errReported at the end if there was any.
func eachFile(names []string, w walk, visit func(name string) error) error {
	var o outcome
	for _, name := range names {
		for file, err := range w.files(name) {
			if err == nil {
				err = visit(file)
			}
			o.report(file, err)
		}
	}
	return o.failed
}
