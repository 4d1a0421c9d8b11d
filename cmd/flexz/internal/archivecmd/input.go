package archivecmd

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"golang.org/x/term"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
	"flexz/format/flz"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

// An input is a reader that counts its bytes, and can look ahead.
type input struct {
	*console.Input
	ahead      []byte
	ended, isZ bool
	read       atomic.Int64
}

// openInput opens an input, unless it is of a kind that the settings refuse.
func openInput(s settings, name string) (*input, error) {
	// A pipe or a link is fine to read as long as no file is made beside it.
	besideInput := s.output == "" && (s.mode == modeCompress || s.mode == modeDecompress)
	opened, err := console.OpenInput(name, besideInput, s.force)
	if errors.Is(err, console.ErrFolder) && s.reads() {
		return nil, fmt.Errorf("%w; use -r for the files in it", err)
	} else if errors.Is(err, console.ErrFolder) {
		return nil, fmt.Errorf("%w; use -a ARCHIVE.tar.flz to make one archive of it, or -r for each file in it", err)
	} else if err != nil {
		return nil, err
	}
	in := &input{Input: opened}
	if s.reads() && !s.force && !in.IsRegular() && term.IsTerminal(int(in.File.Fd())) {
		in.Close()
		return nil, errors.New("compressed data is not read from a terminal; use -f to insist, or see 'flexz --help'")
	}
	return in, nil
}

func (in *input) Read(p []byte) (n int, err error) {
	switch {
	case len(in.ahead) > 0:
		n = copy(p, in.ahead)
		in.ahead = in.ahead[n:]
		if len(in.ahead) == 0 {
			in.ahead = nil // it may be megabytes
		}
	case in.ended:
		err = io.EOF
	default:
		n, err = in.File.Read(p)
	}
	in.read.Add(int64(n))
	return n, err
}

// Seek lets package flz skip payloads, and tell a file from a pipe.
func (in *input) Seek(offset int64, whence int) (int64, error) {
	if !in.Info.Mode().IsRegular() || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	offset, in.ahead, in.ended = offset-int64(len(in.ahead)), nil, false
	return in.File.Seek(offset, whence)
}

// ReadAt counts from the start, and takes its place as the bytes read.
func (in *input) ReadAt(p []byte, offset int64) (int, error) {
	n, err := in.File.ReadAt(p, in.Start+offset)
	in.read.Store(offset + int64(n))
	return n, err
}

// peek returns the next n bytes, or all that are left.
func (in *input) peek(n int) ([]byte, error) {
	const firstStep = 4 << 10 // so that an empty file does not cost megabytes
	for had := len(in.ahead); had < n && !in.ended; had = len(in.ahead) {
		step := n - had
		if had == 0 {
			step = min(step, firstStep)
		}
		in.ahead = append(in.ahead, make([]byte, step)...)
		got, err := stream.Fill(in.File, in.ahead[had:])
		in.ahead, in.ended = in.ahead[:had+got], stream.Ended(err)
		if err != nil && !in.ended {
			return nil, err
		}
	}
	return in.ahead[:min(n, len(in.ahead))], nil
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

// readAnywhere is for a salvage or a base, which are read back and forth. It copies a pipe to a temporary file.
func (in *input) readAnywhere() (_ io.ReaderAt, size int64, discard func(), err error) {
	if in.Size() != console.UnknownSize {
		return in, in.Size(), func() {}, nil
	}
	spool, size, err := spoolOf(copyOf(in))
	if err != nil {
		return nil, 0, nil, err
	}
	return spool, size, spool.Discard, nil
}

// spoolOf has write fill a private temporary file, which the caller must discard.
func spoolOf(write func(dst io.Writer) error) (spool *safefile.File, size int64, err error) {
	if spool, err = safefile.Create(filepath.Join(os.TempDir(), "flexz")); err != nil {
		return nil, 0, fmt.Errorf("no temporary file can be made for it: %w", err)
	}
	out := &console.Output{Writer: spool, Name: spool.Name()} // which names the file if it fails
	if err := write(out); err != nil {
		spool.Discard()
		return nil, 0, err
	}
	return spool, out.Written, nil
}

func copyOf(src io.Reader) func(dst io.Writer) error {
	return func(dst io.Writer) error {
		_, err := io.Copy(dst, src)
		return err
	}
}

// baseInfo returns the base that the input is a patch from, or nil.
func (in *input) baseInfo() (*flz.BaseInfo, error) {
	const longestRecord = 2 << 10
	head, err := in.peek(longestRecord)
	if err != nil {
		return nil, err
	}
	return flz.BaseOf(bytes.NewReader(head))
}

// hasChangedSize is true of a regular file that has grown or shrunk since it was opened.
func (in *input) hasChangedSize() bool {
	now, err := in.File.Stat()
	return err == nil && now.Mode().IsRegular() && now.Size() != in.Info.Size()
}
