package archivecmd

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
	"flexz/format/flz"
	"flexz/internal/magic"
)

var errIsBase = errors.New("is a base of --patch-from, so it is not replaced")

// A base is the files of --patch-from: one, or else a chain of patches and its start.
// Nil is no base.
type base struct {
	files []*input // each is the base of the next, and the last is the one in use
	// spool has the contents of the last file if that is an archive or a pipe. Copies come from
	// anywhere, and each would otherwise cost the decoding of a block.
	spool *safefile.File
}

// openBase puts the contents of any base in s.options.
func (s *settings) openBase() error {
	if len(s.baseNames) == 0 {
		return nil
	}
	b := new(base)
	s.base = b
	for _, name := range s.baseNames {
		opened, err := console.OpenInput(name, false, true)
		if err != nil {
			return console.About(name, err)
		}
		b.files = append(b.files, &input{Input: opened})
	}
	for i := range b.files {
		if err := b.follow(s, b.files[i:]); err != nil {
			return err
		}
	}
	return s.checkPlan()
}

// follow moves to the front of rest the file that goes on from the present base, and makes that the base.
func (b *base) follow(s *settings, rest []*input) (failure error) {
	for i, in := range rest {
		needed, _ := in.baseInfo() // load will meet any fault
		err := flz.ErrBase
		switch {
		case needed == nil && s.options.Base != nil:
			return console.About(in.Name, errors.New("is a second base; repeat --patch-from only for a base that is itself a patch"))
		case needed == nil || s.options.Base != nil && needed.Size == s.options.BaseSize:
			err = b.load(s, in)
		}
		if !errors.Is(err, flz.ErrBase) {
			rest[0], rest[i] = in, rest[0]
			return console.About(in.Name, s.advise(err, in))
		}
		if failure == nil {
			failure = console.About(in.Name, fmt.Errorf("is itself a patch from %v; give that with --patch-from too", needed))
		}
	}
	return failure
}

// load makes in the base. After flz.ErrBase, in may be tried again.
func (b *base) load(s *settings, in *input) (err error) {
	format, err := in.format()
	if err != nil {
		return err
	}
	contents, size := io.ReaderAt(in), in.Size()
	if format == magic.FLZ || size == console.UnknownSize {
		src := io.Reader(in)
		if format == magic.FLZ {
			if size != console.UnknownSize {
				src = io.NewSectionReader(in, 0, size)
			}
			r, err := flz.NewReader(src, s.options)
			if err != nil {
				return err
			}
			defer freeMemory(s.heapLimit())
			defer r.Close()
			src = r
		}
		defer console.ShowClock(console.Label(in.Name), s.quiet)()
		var spool *safefile.File
		if spool, size, err = spoolOf(src); err != nil {
			return err
		}
		b.dropSpool()
		b.spool, contents = spool, spool
	}
	s.options.Base, s.options.BaseSize, s.options.BaseName = contents, size, filepath.Base(in.Name)
	return nil
}

// spoolOf copies src to a private temporary file, which the caller must discard.
func spoolOf(src io.Reader) (spool *safefile.File, size int64, err error) {
	if spool, err = safefile.Create(filepath.Join(os.TempDir(), "flexz")); err != nil {
		return nil, 0, fmt.Errorf("no temporary file can be made for it: %w", err)
	}
	if size, err = io.Copy(spool, src); err != nil {
		spool.Discard()
		return nil, 0, fmt.Errorf("copying it to a temporary file: %w", err)
	}
	return spool, size, nil
}

func (b *base) dropSpool() {
	if b.spool != nil {
		b.spool.Discard()
	}
}

func (b *base) close() {
	if b == nil {
		return
	}
	b.dropSpool()
	for _, in := range b.files {
		in.Close()
	}
}

// has reports whether a file is one of the base's.
func (b *base) has(info fs.FileInfo) bool {
	return b != nil && slices.ContainsFunc(b.files, func(in *input) bool { return in.Info.Mode().IsRegular() && os.SameFile(in.Info, info) })
}

// checkUnchanged guards a new patch, which may open with neither version of a base that has changed.
func (b *base) checkUnchanged() error {
	if b == nil {
		return nil
	}
	for _, in := range b.files {
		if in.IsRegular() && in.CheckUnchanged() != nil {
			return fmt.Errorf("its base %s changed while it was being read", console.Label(in.Name))
		}
	}
	return nil
}
