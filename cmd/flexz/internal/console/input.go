package console

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/dustin/go-humanize"

	"flexz/cmd/flexz/internal/safefile"
)

// Stdio stands for standard input or output in place of a file name.
const Stdio = "-"

// ErrFolder refuses a folder as an input.
var ErrFolder = errors.New("is a folder")

// ErrChanged is the error of an input that is no longer the file that was read.
var ErrChanged = errors.New("changed while it was being read, and is kept")

// An Input is an open file or standard input, with its Info from when it was opened.
type Input struct {
	Name string
	File *os.File
	Info fs.FileInfo
	// Start is where a regular file stood when it was opened.
	Start int64
}

// OpenInput opens a file or standard input. If strict is set a file must be
// regular, and not behind a symbolic link unless follow is set too.
func OpenInput(name string, strict, follow bool) (*Input, error) {
	in := &Input{Name: name, File: os.Stdin}
	if name != Stdio {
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
			return nil, ErrFolder
		case strict && !info.Mode().IsRegular():
			return nil, errors.New("is not a regular file; use -o to say where the output goes")
		}
		if in.File, err = os.Open(name); err != nil {
			return nil, err
		}
	}
	var err error
	if in.Info, err = in.File.Stat(); err != nil {
		in.Close()
		return nil, err
	}
	if name == Stdio && in.Info.Mode().IsRegular() {
		in.Start, err = in.File.Seek(0, io.SeekCurrent)
	}
	return in, err
}

// Size returns the bytes to be read, or UnknownSize.
func (in *Input) Size() int64 {
	if !in.Info.Mode().IsRegular() {
		return UnknownSize
	}
	return max(in.Info.Size()-in.Start, 0)
}

// Close leaves standard input open.
func (in *Input) Close() {
	if in.Name != Stdio {
		_ = in.File.Close() // it was only read
	}
}

// IsRegular is true of a regular file that has a name.
func (in *Input) IsRegular() bool { return in.Name != Stdio && in.Info.Mode().IsRegular() }

// Attributes returns what an output inherits, or nil.
func (in *Input) Attributes() *safefile.Attributes {
	if !in.IsRegular() {
		return nil
	}
	return safefile.AttributesOf(in.File, in.Info)
}

// CheckUnchanged guards the removal or replacement of an input.
func (in *Input) CheckUnchanged() error {
	now, err := os.Stat(in.Name)
	if err == nil && (!os.SameFile(now, in.Info) || now.Size() != in.Info.Size() || !now.ModTime().Equal(in.Info.ModTime())) {
		return ErrChanged
	}
	return err
}

// ReadAll returns the contents, or says why more than limit bytes are too many.
func (in *Input) ReadAll(limit int64, why string) ([]byte, error) {
	tooLarge := fmt.Errorf("is over the limit of %s: %s", humanize.IBytes(uint64(limit)), why)
	if in.Info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(in.File, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}

// ReadFile is ReadAll of the input with that name.
func ReadFile(name string, limit int64, why string) ([]byte, error) {
	in, err := OpenInput(name, false, true)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return in.ReadAll(limit, why)
}
