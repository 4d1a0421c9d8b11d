package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/dustin/go-humanize"
)

// stdio stands for standard input or output in place of a file name.
const stdio = "-"

// walk says what eachFile does with a folder.
type walk struct {
	recursive bool
	wanted    func(name string) bool
	warn      func(error)
}

// everyFile takes all regular files in a folder.
var everyFile = walk{true, func(string) bool { return true }, complain}

// eachFile calls visit for each name. It reports a failure and goes on, and
// returns errReported at the end if there was any.
func eachFile(names []string, w walk, visit func(name string) error) (failed error) {
	for _, name := range names {
		var err error
		if info, statErr := os.Stat(name); name != stdio && w.recursive && statErr == nil && info.IsDir() {
			var inside []string
			inside, err = w.list(name)
			failed = errors.Join(failed, eachFile(inside, w, visit))
		} else {
			err = visit(name)
		}
		if err != nil {
			complain(about(name, err))
			failed = errReported
		}
	}
	return failed
}

func (w walk) list(folder string) (names []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		const separator = string(os.PathSeparator)
		switch name := strings.TrimSuffix(folder, separator) + separator + entry.Name(); {
		case entry.IsDir() || entry.Type().IsRegular() && w.wanted(name):
			names = append(names, name)
		case !entry.Type().IsRegular():
			w.warn(about(name, errors.New("skipped: not a regular file")))
		}
	}
	return names, err
}

var errFolder = errors.New("is a folder")

type input struct {
	name string
	file *os.File
	info fs.FileInfo
}

// openInput opens a file or standard input. If strict is set a file must be
// regular, and not behind a symbolic link unless follow is set too.
func openInput(name string, strict, follow bool) (*input, error) {
	in := &input{name: name, file: os.Stdin}
	if name != stdio {
		// Look first: opening a FIFO would wait for a writer.
		info, err := os.Lstat(name)
		if err == nil && info.Mode()&fs.ModeSymlink != 0 {
			if strict && !follow {
				return nil, errors.New("is a symbolic link; use -f to follow it")
			}
			info, err = os.Stat(name)
		}
		switch {
		case err != nil:
			return nil, err
		case info.IsDir():
			return nil, errFolder
		case strict && !info.Mode().IsRegular():
			return nil, errors.New("is not a regular file; use -o to say where the output goes")
		}
		if in.file, err = os.Open(name); err != nil {
			return nil, err
		}
	}
	var err error
	if in.info, err = in.file.Stat(); err != nil {
		in.close()
		return nil, err
	}
	return in, nil
}

func (in *input) close() {
	if in.name != stdio {
		_ = in.file.Close() // it was only read
	}
}

// attributes returns the mode and time that an output inherits, or nil.
func (in *input) attributes() fs.FileInfo {
	if in.name == stdio || !in.info.Mode().IsRegular() {
		return nil
	}
	return in.info
}

// checkUnchanged guards the removal or replacement of an input.
func (in *input) checkUnchanged() error {
	now, err := os.Stat(in.name)
	if err == nil && (!os.SameFile(now, in.info) || now.Size() != in.info.Size() || !now.ModTime().Equal(in.info.ModTime())) {
		return errors.New("changed while it was being read, and is kept")
	}
	return err
}

// readAll returns the contents, or says why more than limit bytes are too many.
func (in *input) readAll(limit int64, why string) ([]byte, error) {
	tooLarge := fmt.Errorf("is over the limit of %s: %s", humanize.IBytes(uint64(limit)), why)
	if in.info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(in.file, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}

func readFile(name string, limit int64, why string) ([]byte, error) {
	in, err := openInput(name, false, true)
	if err != nil {
		return nil, err
	}
	defer in.close()
	return in.readAll(limit, why)
}
