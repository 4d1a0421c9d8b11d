package console

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"flexz/cmd/flexz/internal/safefile"
	"flexz/internal/display"
)

// An Output is a temporary file that Commit names, or else a stream.
type Output struct {
	io.Writer
	Name    string
	Written int64
	temp    *safefile.File
	device  *os.File // a stream that was opened here
	sparse  *safefile.Sparse
	replace bool
}

// StdoutName is the Name of the output "-".
const StdoutName = "(stdout)"

// IsStdout is true of "-", and of links such as /dev/stdout, which must not be
// replaced by a file.
func IsStdout(path string) bool {
	link, err := os.Lstat(path)
	if path == Stdio || err != nil || link.Mode()&fs.ModeSymlink == 0 {
		return path == Stdio
	}
	stdout, _ := os.Stdout.Stat()
	target, _ := os.Stat(path)
	return os.SameFile(stdout, target)
}

// OpenOutput starts the output at path. It never is the same file as in, which
// may be nil.
func OpenOutput(path string, in *Input, force bool) (*Output, error) {
	out := &Output{Writer: os.Stdout, Name: StdoutName}
	target, _ := os.Stdout.Stat() // nil is the same as no file
	if path != Stdio {
		out.Name = path
		target, _ = os.Stat(path) // creating the file will tell what is wrong
	}
	_, err := os.Lstat(path)
	out.replace = err == nil
	switch {
	case in != nil && in.Info.Mode().IsRegular() && os.SameFile(target, in.Info):
		return nil, About(out.Name, errors.New("the output is the same file as the input"))
	case IsStdout(path):
		return out, nil
	case target != nil && target.IsDir():
		return nil, About(path, ErrFolder)
	case target != nil && !target.Mode().IsRegular() && (force || target.Mode().Type() != fs.ModeDevice):
		out.device, err = os.OpenFile(path, os.O_WRONLY, 0)
		out.Writer = out.device
	case out.replace && !force:
		return nil, About(path, errors.New("already exists; use -f to overwrite it"))
	default:
		out.temp, err = safefile.Create(path)
		out.Writer = out.temp
	}
	if err != nil {
		return nil, About(path, err)
	}
	return out, nil
}

func (o *Output) Write(p []byte) (int, error) {
	n, err := o.Writer.Write(p)
	o.Written += int64(n)
	return n, About(o.Name, err)
}

// LeaveHoles makes long runs of zeros take no room, where the output is a file.
func (o *Output) LeaveHoles() {
	file, _ := o.Writer.(*os.File)
	if o.temp != nil {
		file = o.temp.File
	}
	o.sparse = safefile.NewSparse(file)
	if o.sparse != nil {
		o.Writer = o.sparse
	}
}

// IsTerminal reports whether the output is a terminal.
func (o *Output) IsTerminal() bool {
	file, ok := o.Writer.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// TempName returns the path of a file until Commit.
func (o *Output) TempName() string { return o.temp.Name() }

// Info describes the file that is being written to, or is nil.
func (o *Output) Info() fs.FileInfo {
	file := cmp.Or(o.device, os.Stdout)
	if o.temp != nil {
		file = o.temp.File
	}
	info, _ := file.Stat()
	return info
}

// IsFile reports whether the output is a regular file that was made here.
func (o *Output) IsFile() bool { return o.temp != nil }

// Reread returns a temporary file's contents from the disk.
func (o *Output) Reread() (*io.SectionReader, error) {
	if err := o.sparse.Finish(); err != nil {
		return nil, About(o.Name, err)
	}
	contents, err := o.temp.Reread()
	return contents, About(o.Name, err)
}

// Commit ends the output, and gives a file its name. If durable is set, it waits for the disk.
func (o *Output) Commit(like *safefile.Attributes, durable bool, warn func(error)) error {
	if err := o.sparse.Finish(); err != nil {
		return About(o.Name, err)
	}
	switch {
	case o.temp != nil:
		dropped, err := o.temp.Commit(safefile.Finish{Like: like, Replace: o.replace, Durable: durable})
		WarnOfDropped(o.Name, dropped, warn)
		return About(o.Name, err)
	case o.device != nil:
		return About(o.Name, o.device.Close())
	}
	return nil
}

// WarnOfDropped says what an output or its folder could not inherit, if anything.
func WarnOfDropped(name string, dropped []string, warn func(error)) {
	if len(dropped) > 0 {
		warn(fmt.Errorf("not carried over to %s: %s", Label(name), display.Name(strings.Join(dropped, ", "))))
	}
}

// Discard removes all trace of an output that was not committed.
func (o *Output) Discard() {
	if o.temp != nil {
		o.temp.Discard()
	} else if o.device != nil {
		_ = o.device.Close() // Commit reports the first close
	} else {
		_ = o.sparse.Finish() // all that came before a failure is still due
	}
}

// WriteAll makes data the whole output.
func (o *Output) WriteAll(data []byte, like *safefile.Attributes, warn func(error)) error {
	if _, err := o.Write(data); err != nil {
		return err
	}
	return o.Commit(like, false, warn)
}

// Replace gives the file behind in new contents, in one step.
func Replace(in *Input, data []byte, warn func(error)) error {
	path, err := filepath.EvalSymlinks(in.Name)
	if err != nil {
		return err
	}
	temp, err := safefile.Create(path)
	if err != nil {
		return err
	}
	out := &Output{Writer: temp, Name: path, temp: temp, replace: true}
	defer out.Discard()
	if _, err := temp.Write(data); err != nil {
		return err
	}
	like := in.Attributes()
	like.Privileged = true
	in.Close() // Windows replaces no file that is open
	if err := in.CheckUnchanged(); err != nil {
		return err
	}
	return out.Commit(like, true, warn)
}
