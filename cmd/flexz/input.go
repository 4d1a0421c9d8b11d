package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync/atomic"

	"github.com/dustin/go-humanize"

	"flexz/cmd/flexz/internal/safefile"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

// stdio stands for standard input or output in place of a file name.
const stdio = "-"

var (
	errFolder  = errors.New("is a folder")
	errChanged = errors.New("changed while it was being read, and is kept")
)

// An input is a reader that counts its bytes, and can look ahead.
type input struct {
	name string
	file *os.File
	info fs.FileInfo
	// start is where a regular file stood when it was opened.
	start      int64
	ahead      []byte
	ended, isZ bool
	read       atomic.Int64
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
	if name == stdio && in.info.Mode().IsRegular() {
		in.start, err = in.file.Seek(0, io.SeekCurrent)
	}
	return in, err
}

func (in *input) Read(p []byte) (n int, err error) {
	switch {
	case len(in.ahead) > 0:
		n = copy(p, in.ahead)
		if in.ahead = in.ahead[n:]; len(in.ahead) == 0 {
			in.ahead = nil // it may be megabytes
		}
	case in.ended:
		err = io.EOF
	default:
		n, err = in.file.Read(p)
	}
	in.read.Add(int64(n))
	return n, err
}

// Seek lets package flz skip payloads, and tell a file from a pipe.
func (in *input) Seek(offset int64, whence int) (int64, error) {
	if !in.info.Mode().IsRegular() || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	offset, in.ahead, in.ended = offset-int64(len(in.ahead)), nil, false
	return in.file.Seek(offset, whence)
}

// ReadAt counts from the start, and takes its place as the bytes read.
func (in *input) ReadAt(p []byte, offset int64) (int, error) {
	n, err := in.file.ReadAt(p, in.start+offset)
	in.read.Store(offset + int64(n))
	return n, err
}

// size returns the bytes to be read, or unknownSize.
func (in *input) size() int64 {
	if !in.info.Mode().IsRegular() {
		return unknownSize
	}
	return max(in.info.Size()-in.start, 0)
}

// peek returns the next n bytes, or all that are left.
func (in *input) peek(n int) ([]byte, error) {
	if had := len(in.ahead); had < n && !in.ended {
		in.ahead = append(in.ahead, make([]byte, n-had)...)
		got, err := stream.Fill(in.file, in.ahead[had:])
		if in.ahead, in.ended = in.ahead[:had+got], stream.Ended(err); err != nil && !in.ended {
			return nil, err
		}
	}
	return in.ahead[:min(n, len(in.ahead))], nil
}

// sizeIfUnder looks ahead to find the size of a short pipe.
func (in *input) sizeIfUnder(limit int64) (int64, error) {
	head, err := in.peek(int(limit))
	if !in.ended {
		return unknownSize, err
	}
	return int64(len(head)), nil
}

// format returns magic.FLZ or magic.Z, or else "". It waits for no byte that it
// can do without.
func (in *input) format() (string, error) {
	for n := 1; ; n++ {
		head, err := in.peek(n)
		switch start := string(head); {
		case start == magic.FLZStart || start == magic.ZStart:
			in.isZ = start == magic.ZStart
			return magic.Name(head), nil
		case len(head) < n || !strings.HasPrefix(magic.FLZStart, start) && !strings.HasPrefix(magic.ZStart, start):
			return "", err
		}
	}
}

func (in *input) close() {
	if in.name != stdio {
		_ = in.file.Close() // it was only read
	}
}

// isRegular is true of a regular file that has a name.
func (in *input) isRegular() bool { return in.name != stdio && in.info.Mode().IsRegular() }

// attributes returns what an output inherits, or nil.
func (in *input) attributes() *safefile.Attributes {
	if !in.isRegular() {
		return nil
	}
	return safefile.AttributesOf(in.file, in.info)
}

// hasChangedSize is true of a regular file that has grown or shrunk since it was opened.
func (in *input) hasChangedSize() bool {
	now, err := in.file.Stat()
	return err == nil && now.Mode().IsRegular() && now.Size() != in.info.Size()
}

// checkUnchanged guards the removal or replacement of an input.
func (in *input) checkUnchanged() error {
	now, err := os.Stat(in.name)
	if err == nil && (!os.SameFile(now, in.info) || now.Size() != in.info.Size() || !now.ModTime().Equal(in.info.ModTime())) {
		return errChanged
	}
	return err
}

// readAll returns the contents, or says why more than limit bytes are too many.
func (in *input) readAll(limit int64, why string) ([]byte, error) {
	tooLarge := fmt.Errorf("is over the limit of %s: %s", humanize.IBytes(uint64(limit)), why)
	if in.info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(in, limit+1))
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
