package folder

import (
	"archive/tar"
	"cmp"
	"fmt"
	"io"
	"iter"

	"flexz/format/flz"
	"flexz/internal/display"
)

// An Archive is the Size bytes of Src, which can be read anywhere.
type Archive struct {
	Src     io.ReaderAt
	Size    int64
	Options flz.Options
}

// ErrChecksum is the error of a member whose bytes are not those that the index promises.
var ErrChecksum = fmt.Errorf("%w: the file fails its checksum", flz.ErrCorrupt)

func disagreement(name string) error {
	return fmt.Errorf("%w: the index and the tar file disagree about %s", flz.ErrCorrupt, display.Name(name))
}

// piped returns what write writes, and then its error. Stop ends the writing, and waits for that.
func piped(write func(dst io.Writer) error) (_ io.Reader, stop func()) {
	r, w := io.Pipe()
	done := make(chan struct{})
	go func() {
		defer close(done)
		w.CloseWithError(write(w))
	}()
	return r, func() {
		_ = r.Close() // which never fails
		<-done
	}
}

// An indexCopier is flz.CopyIndex, or stands for flz.RecoverIndex.
type indexCopier func(dst io.Writer, src io.ReaderAt, size int64, options flz.Options) error

func (a Archive) openIndex(copier indexCopier) (_ *indexReader, stop func(), err error) {
	src, stop := piped(func(dst io.Writer) error { return copier(dst, a.Src, a.Size, a.Options) })
	x, err := newIndexReader(src)
	return x, stop, err
}

func (a Archive) members(copier indexCopier) iter.Seq2[Member, error] {
	return func(yield func(Member, error) bool) {
		x, stop, err := a.openIndex(copier)
		defer stop()
		if err != nil {
			yield(Member{}, err)
			return
		}
		x.members(yield)
	}
}

// HasIndex reports whether the archive has an index of all its contents. One that is joined to
// another has not, nor one whose headers are damaged: to Scan it will tell what is wrong.
func (a Archive) HasIndex() bool {
	info, err := flz.Stat(io.NewSectionReader(a.Src, 0, a.Size))
	if err != nil {
		return false
	}
	x, stop, err := a.openIndex(flz.CopyIndex)
	stop()
	return err == nil && x.size == info.Size
}

// List yields the members of an archive that HasIndex, and decodes none of the contents. They have no Copy.
func (a Archive) List(yield func(Entry, error) bool) {
	for m, err := range a.members(flz.CopyIndex) {
		if !yield(Entry{Member: m}, err) {
			return
		}
	}
}

// checked returns the Copy of a member from the index, whose bytes copy writes.
func (m Member) checked(copy func(dst io.Writer) error) func(io.Writer) error {
	return func(dst io.Writer) error {
		data, verdict := m.Verifier(dst)
		if err := copy(data); err != nil {
			return err
		}
		return verdict()
	}
}

func (m Member) agreesWith(found Member) bool {
	found.checksum = m.checksum
	return m == found
}

// All is Scan for the contents of an archive that HasIndex. It holds each member to that.
func (a Archive) All(contents io.Reader) Entries {
	return func(yield func(Entry, error) bool) {
		listed, stop := iter.Pull2(a.members(flz.CopyIndex))
		defer stop()
		for e, err := range Scan(contents) {
			m, indexErr, _ := listed()
			if err = cmp.Or(err, indexErr); err == nil && !m.agreesWith(e.Member) {
				err = disagreement(e.Name)
			}
			if !yield(Entry{m, m.checked(e.Copy)}, err) || err != nil {
				return
			}
		}
		if m, err, more := listed(); more {
			yield(Entry{}, cmp.Or(err, disagreement(m.Name)))
		}
	}
}

// CheckHeader holds a member from the index to its header in the contents.
func (m Member) CheckHeader(contents io.ReaderAt) error {
	headers := io.NewSectionReader(contents, m.Offset, m.DataOffset-m.Offset)
	h, err := tar.NewReader(headers).Next()
	if h == nil && !isBadHeader(err) {
		return err
	}
	if read, _ := headers.Seek(0, io.SeekCurrent); h == nil || attributesOf(h) != m.Attributes || read != headers.Size() {
		return disagreement(m.Name)
	}
	return nil
}

// Verifier passes the bytes of a member from the index on to dst. Its verdict says whether they were right.
func (m Member) Verifier(dst io.Writer) (_ io.Writer, verdict func() error) {
	data := newSummer(dst)
	return data, func() error {
		if m.Type == tar.TypeReg && data.sum() != m.checksum {
			return ErrChecksum
		}
		return nil
	}
}
