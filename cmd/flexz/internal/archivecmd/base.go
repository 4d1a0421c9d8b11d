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
	files []*baseFile // each is the base of the next, and the last is the one in use
	// unpacked has the contents of the last file if that is an archive. Copies come from
	// anywhere, and each would otherwise cost the decoding of a block.
	unpacked *safefile.File
}

type baseFile struct {
	*input
	needs   *flz.BaseInfo // if it is a patch
	bytes   *io.SectionReader
	discard func()
}

// openBase puts the contents of any base in s.options.
func (s *settings) openBase() error {
	if len(s.baseNames) == 0 {
		return nil
	}
	s.base = new(base)
	for _, name := range s.baseNames {
		if err := s.base.open(name); err != nil {
			return console.About(name, err)
		}
	}
	for i := range s.base.files {
		if err := s.base.follow(s, s.base.files[i:]); err != nil {
			return err
		}
	}
	return s.checkPlan()
}

func (b *base) open(name string) error {
	opened, err := console.OpenInput(name, false, true)
	if err != nil {
		return err
	}
	f := &baseFile{input: &input{Input: opened}, discard: func() {}}
	b.files = append(b.files, f)
	f.needs, _ = f.baseInfo() // unpacking it will meet any fault
	src, size, discard, err := f.readAnywhere()
	if err == nil {
		f.bytes, f.discard = io.NewSectionReader(src, 0, size), discard
	}
	return err
}

// follow moves to the front of rest the file that goes on from the present base, and makes that the base.
func (b *base) follow(s *settings, rest []*baseFile) error {
	for i, f := range rest {
		if f.needs == nil && s.options.Base != nil {
			return console.About(f.Name, errors.New("is a second base; repeat --patch-from only for a base that is itself a patch"))
		}
		if err := b.use(s, f); f.needs == nil || !errors.Is(err, flz.ErrBase) {
			rest[0], rest[i] = f, rest[0]
			return console.About(f.Name, s.advise(err, f.input))
		}
	}
	return console.About(rest[0].Name, fmt.Errorf("is itself a patch from %v; give that with --patch-from too", rest[0].needs))
}

// use makes f the base.
func (b *base) use(s *settings, f *baseFile) error {
	contents, size := io.ReaderAt(f.bytes), f.bytes.Size()
	start := make([]byte, len(magic.FLZStart))
	if _, _ = contents.ReadAt(start, 0); string(start) == magic.FLZStart { // package flz will meet any error
		r, err := flz.NewReader(io.NewSectionReader(contents, 0, size), s.options)
		if err != nil {
			return err
		}
		defer freeMemory(s.heapLimit())
		defer r.Close()
		defer console.ShowClock(console.Label(f.Name), s.quiet)()
		var unpacked *safefile.File
		if unpacked, size, err = spoolOf(copyOf(r)); err != nil {
			return err
		}
		b.dropUnpacked()
		b.unpacked, contents = unpacked, unpacked
	}
	s.options.Base, s.options.BaseSize, s.options.BaseName = contents, size, filepath.Base(f.Name)
	return nil
}

func (b *base) dropUnpacked() {
	if b.unpacked != nil {
		b.unpacked.Discard()
	}
}

func (b *base) close() {
	if b == nil {
		return
	}
	b.dropUnpacked()
	for _, f := range b.files {
		f.discard()
		f.Close()
	}
}

// has reports whether a file is one of the base's.
func (b *base) has(info fs.FileInfo) bool {
	return b != nil && slices.ContainsFunc(b.files, func(in *baseFile) bool { return in.Info.Mode().IsRegular() && os.SameFile(in.Info, info) })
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
