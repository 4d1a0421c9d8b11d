package folder

import (
	"archive/tar"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"

	"flexz/internal/stream"
)

// An Entry is a member whose turn it is.
type Entry struct {
	Member
	// Copy writes the bytes of a regular file, and may be called once. Unless it returns nil, they
	// are not to be kept. For a hard link it returns ErrTarget.
	Copy func(dst io.Writer) error
}

// Entries end with a fault of the archive, if it has one.
type Entries = iter.Seq2[Entry, error]

var (
	errNoTar = errors.New("its contents are not a tar file")
	// ErrTarget is the error of Entry.Copy for a hard link.
	ErrTarget = errors.New("is a hard link to a file that is not extracted")
)

// A scanner reads a tar file from its start.
type scanner struct {
	src    *bufio.Reader
	offset int64
	// end is where the last member's bytes stop, or if that is sparse, start.
	end    int64
	tar    *tar.Reader
	buffer []byte
	// skippedData is set if seekHeader has passed over more than zeros.
	skippedData bool
}

func newScanner(contents io.Reader) *scanner {
	s := &scanner{src: bufio.NewReaderSize(nil, 16<<10), buffer: make([]byte, 256<<10)}
	s.reset(contents, 0)
	return s
}

// reset goes on with src, which starts with a header at an offset in the contents.
func (s *scanner) reset(src io.Reader, offset int64) {
	s.src.Reset(src)
	s.offset, s.end, s.tar = offset, offset, tar.NewReader(s)
}

func (s *scanner) Read(p []byte) (int, error) {
	n, err := s.src.Read(p)
	s.offset += int64(n)
	return n, err
}

// next returns the next member, or io.EOF at the end of one tar file.
func (s *scanner) next() (Member, error) {
	for {
		h, err := s.tar.Next()
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return Member{}, err
		}
		m := Member{Attributes: attributesOf(h), Offset: padded(s.end), DataOffset: s.offset, Sparse: isSparse(h)}
		if s.end = m.End(); m.Sparse {
			s.end = m.DataOffset
		}
		const gnuVolumeLabel = 'V'
		if h.Typeflag != tar.TypeXGlobalHeader && h.Typeflag != gnuVolumeLabel {
			return m, nil
		}
	}
}

func isSparse(h *tar.Header) bool {
	return h.Typeflag == tar.TypeGNUSparse || h.PAXRecords["GNU.sparse.major"]+h.PAXRecords["GNU.sparse.numblocks"] != ""
}

// copy writes what is left of the present member.
func (s *scanner) copy(dst io.Writer) error {
	_, err := io.CopyBuffer(struct{ io.Writer }{dst}, s.tar, s.buffer) // with no ReadFrom, which would make a buffer for each file
	return err
}

func (s *scanner) entry(m Member) Entry {
	if m.Type == tar.TypeLink {
		return Entry{m, func(io.Writer) error { return ErrTarget }}
	}
	return Entry{m, func(dst io.Writer) error { return s.explain(s.copy(dst)) }}
}

// seekHeader goes on at the next record that looks like a header, or returns io.EOF.
func (s *scanner) seekHeader() error {
	const magicAt, magic = 257, "ustar"
	for {
		ahead, err := s.src.Peek(s.src.Size())
		at := bytes.Index(ahead[min(magicAt, len(ahead)):], []byte(magic))
		s.skippedData = s.skippedData || at < 0 && bytes.Count(ahead, []byte{0}) < len(ahead)
		skip := at
		if at < 0 && err != nil {
			return err
		} else if at < 0 {
			skip = len(ahead) - magicAt - len(magic)
		}
		_, _ = s.src.Discard(skip) // which Peek has read
		if s.offset += int64(skip); at >= 0 {
			s.end, s.tar = s.offset, tar.NewReader(s)
			return nil
		}
	}
}

// explain words the errors of package tar. An archive's own are not io.ErrUnexpectedEOF itself.
func (s *scanner) explain(err error) error {
	isCut := err == io.ErrUnexpectedEOF //nolint:errorlint // see above
	switch {
	case (isCut || errors.Is(err, tar.ErrHeader)) && s.offset <= recordSize:
		return errNoTar
	case isCut:
		return errors.New("the tar file in it is cut short")
	case errors.Is(err, tar.ErrHeader) || errors.Is(err, tar.ErrFieldTooLong):
		return fmt.Errorf("the tar file in it has a damaged header before offset %d", s.offset)
	}
	return err
}

// Scan yields the members of the tar file in contents, and reads on to the end. Like tar -i, it takes
// any further tar files too. It has no index, so only the blocks' checksums vouch for the bytes.
func Scan(contents io.Reader) Entries {
	return func(yield func(Entry, error) bool) {
		for s, isTar := newScanner(contents), false; ; isTar = true {
			m, err := s.next()
			for stream.Ended(err) {
				if err = s.seekHeader(); !isTar && s.skippedData { // it only started with zeros
					err = errNoTar
				}
				if err != nil {
					break
				}
				m, err = s.next()
			}
			if stream.Ended(err) || !yield(s.entry(m), s.explain(err)) || err != nil {
				return
			}
		}
	}
}
