package main

import (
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

// An output is a temporary file that commit names, or else a stream.
type output struct {
	io.Writer
	name    string
	temp    *safefile.File
	device  *os.File // a stream that was opened here
	sparse  *safefile.Sparse
	replace bool
	written int64
}

const stdoutName = "(stdout)"

// isStdout is true of "-", and of links such as /dev/stdout, which must not be
// replaced by a file.
func isStdout(path string) bool {
	link, err := os.Lstat(path)
	if path == stdio || err != nil || link.Mode()&fs.ModeSymlink == 0 {
		return path == stdio
	}
	stdout, _ := os.Stdout.Stat()
	target, _ := os.Stat(path)
	return os.SameFile(stdout, target)
}

// openOutput starts the output at path. It never is the same file as in, which
// may be nil.
func openOutput(path string, in *input, force bool) (*output, error) {
	out := &output{Writer: os.Stdout, name: stdoutName}
	target, _ := os.Stdout.Stat() // nil is the same as no file
	if path != stdio {
		out.name = path
		target, _ = os.Stat(path) // creating the file will tell what is wrong
	}
	_, err := os.Lstat(path)
	out.replace = err == nil
	switch {
	case in != nil && in.info.Mode().IsRegular() && os.SameFile(target, in.info):
		return nil, about(out.name, errors.New("the output is the same file as the input"))
	case isStdout(path):
		return out, nil
	case target != nil && target.IsDir():
		return nil, about(path, errors.New("is a folder"))
	case target != nil && !target.Mode().IsRegular() && (force || target.Mode().Type() != fs.ModeDevice):
		out.device, err = os.OpenFile(path, os.O_WRONLY, 0)
		out.Writer = out.device
	case out.replace && !force:
		return nil, about(path, errors.New("already exists; use -f to overwrite it"))
	default:
		out.temp, err = safefile.Create(path)
		out.Writer = out.temp
	}
	if err != nil {
		return nil, about(path, err)
	}
	return out, nil
}

func (o *output) Write(p []byte) (int, error) {
	n, err := o.Writer.Write(p)
	o.written += int64(n)
	return n, about(o.name, err)
}

// leaveHoles makes long runs of zeros take no room, where the output is a file.
func (o *output) leaveHoles() {
	file, _ := o.Writer.(*os.File)
	if o.temp != nil {
		file = o.temp.File
	}
	if o.sparse = safefile.NewSparse(file); o.sparse != nil {
		o.Writer = o.sparse
	}
}

func (o *output) isTerminal() bool {
	file, ok := o.Writer.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// isBeingWrittenAs reports whether name is this output's temporary file, which
// a walk through its folder comes across.
func (o *output) isBeingWrittenAs(name string) bool {
	return o.temp != nil && filepath.Base(name) == filepath.Base(o.temp.Name())
}

// writeLastZeros ends the writing.
func (o *output) writeLastZeros() error {
	if o.sparse == nil {
		return nil
	}
	return about(o.name, o.sparse.Finish())
}

// reread returns a temporary file's contents from the disk.
func (o *output) reread() (*io.SectionReader, error) {
	if err := o.writeLastZeros(); err != nil {
		return nil, err
	}
	contents, err := o.temp.Reread()
	return contents, about(o.name, err)
}

func (o *output) commit(like *safefile.Attributes, durable bool, warn func(error)) error {
	if err := o.writeLastZeros(); err != nil {
		return err
	}
	switch {
	case o.temp != nil:
		dropped, err := o.temp.Commit(safefile.Finish{Like: like, Replace: o.replace, Durable: durable})
		if len(dropped) > 0 {
			warn(fmt.Errorf("not carried over to %s: %s", label(o.name), display.Name(strings.Join(dropped, ", "))))
		}
		return about(o.name, err)
	case o.device != nil:
		return about(o.name, o.device.Close())
	}
	return nil
}

// discard removes all trace of an output that was not committed.
func (o *output) discard() {
	if o.temp != nil {
		o.temp.Discard()
	} else if o.device != nil {
		_ = o.device.Close() // commit reports the first close
	} else if o.sparse != nil {
		_ = o.sparse.Finish() // all that came before a failure is still due
	}
}

// writeAll makes data the whole output.
func (o *output) writeAll(data []byte, like *safefile.Attributes, warn func(error)) error {
	if _, err := o.Write(data); err != nil {
		return err
	}
	return o.commit(like, false, warn)
}

// replace gives the file behind in new contents, in one step.
func replace(in *input, data []byte, warn func(error)) error {
	path, err := filepath.EvalSymlinks(in.name)
	if err != nil {
		return err
	}
	temp, err := safefile.Create(path)
	if err != nil {
		return err
	}
	out := &output{Writer: temp, name: path, temp: temp, replace: true}
	defer out.discard()
	if _, err := temp.Write(data); err != nil {
		return err
	}
	like := in.attributes()
	like.Privileged = true
	in.close() // Windows replaces no file that is open
	if err := in.checkUnchanged(); err != nil {
		return err
	}
	return out.commit(like, true, warn)
}
