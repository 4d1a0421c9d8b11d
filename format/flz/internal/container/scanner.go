package container

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"flexz/internal/magic"
	"flexz/internal/stream"
)

// A Scanner walks the records of joined archives, and checks all that can be checked
// without a payload. It reads ahead only in the padding between archives.
type Scanner struct {
	// Single ends the stream with the first archive, or series of them. Any goroutine may set it.
	Single atomic.Bool

	src    io.Reader
	srcErr error
	ahead  []byte // read while skipping padding
	Position
}

// A Position is how far a Scanner has come, and what it must remember of the way there.
type Position struct {
	// Last is the block that Next has returned last.
	Last   Block
	offset int64
	inside bool // between a start and its end record
	totals Totals
	series Totals // of the archives since the first of a series
	start  string // of the last archive
}

// NewScanner returns a scanner of the stream in src.
func NewScanner(src io.Reader) *Scanner { return &Scanner{src: src} }

// Resume returns a scanner of the stream in src, which goes on after p's last block.
func (p Position) Resume(src *io.SectionReader) *Scanner {
	p.offset = p.Last.PayloadAt() + int64(p.Last.PayloadSize)
	return &Scanner{src: io.NewSectionReader(src, p.offset, src.Size()-p.offset), Position: p}
}

// Offset returns how many bytes of the stream have been passed.
func (s *Scanner) Offset() int64 { return s.offset }

// Next returns the next block, or io.EOF after the last archive. The payload of the
// block before must have been read or skipped.
func (s *Scanner) Next() (Block, error) {
	for {
		if !s.inside {
			if err := s.readStart(); err != nil {
				return Block{}, err
			}
		}
		var record [HeaderSize]byte
		if err := s.read(record[:1], "before its end record"); err != nil {
			return Block{}, err
		}
		if record[0] != EndMarker && s.start != SeriesClose {
			return s.readHeader(record[:])
		}
		if err := s.readEnd(record[:EndSize]); err != nil {
			return Block{}, err
		}
	}
}

// ReadPayload fills p with the next bytes of a block's payload.
func (s *Scanner) ReadPayload(p []byte) error { return s.read(p, "in a block") }

// Blocks yields the blocks and skips their payloads. A fault comes last.
func (s *Scanner) Blocks(yield func(Block, error) bool) {
	for {
		b, err := s.Next()
		if stream.Ended(err) {
			return
		}
		more := yield(b, err)
		if !more || err != nil {
			return
		}
		if err := s.skipPayload(); err != nil {
			yield(Block{}, err)
			return
		}
	}
}

// CheckSeries is for a caller that stops at a block. If that is in a series it reads on to
// the close, which alone shows whether the block was in its place. Other damage on the way
// proves nothing about that, and is not reported.
func (s *Scanner) CheckSeries() error {
	if s.start != SeriesStart {
		return nil
	}
	s.Single.Store(true)
	err := s.skipPayload()
	if err == nil {
		for _, fault := range s.Blocks {
			err = fault
		}
	}
	if s.start == SeriesClose && errors.Is(err, ErrCorrupt) {
		return err
	}
	return nil
}

// fill reads until p is full, or else returns why it is not.
func (s *Scanner) fill(p []byte) (n int, err error) {
	n = copy(p, s.ahead)
	s.ahead = s.ahead[n:]
	if n < len(p) && s.srcErr == nil {
		var more int
		more, s.srcErr = stream.Fill(s.src, p[n:])
		n += more
	}
	s.offset += int64(n)
	if n < len(p) {
		return n, s.srcErr
	}
	return n, nil
}

func (s *Scanner) read(p []byte, where string) error {
	if _, err := s.fill(p); !stream.Ended(err) {
		return err
	}
	return CutShort(s.offset, where)
}

// skipPayload passes over what is left of Last's, and seeks if the source can. The last byte is
// still read, since a seek may go past the end. If it did, reading finds where the end is.
func (s *Scanner) skipPayload() error {
	left := s.Last.PayloadAt() + int64(s.Last.PayloadSize) - s.offset
	if seeker, ok := s.src.(io.Seeker); ok && len(s.ahead) == 0 && s.srcErr == nil && left > 1 {
		if _, err := seeker.Seek(left-1, io.SeekCurrent); err == nil {
			if n, _ := stream.Fill(s.src, make([]byte, 1)); n == 1 {
				s.offset += left
				return nil
			}
			if _, err := seeker.Seek(1-left, io.SeekCurrent); err != nil {
				return err
			}
		}
	}
	for buffer := make([]byte, min(left, 1<<16)); left > 0; left -= int64(len(buffer)) {
		if err := s.ReadPayload(buffer[:min(left, int64(len(buffer)))]); err != nil {
			return err
		}
	}
	return nil
}

// skipPadding passes over the zeros after an archive. It returns io.EOF if
// nothing else follows.
func (s *Scanner) skipPadding() error {
	for size := 1; ; size = min(16*size, 1<<16) {
		rest := bytes.TrimLeft(s.ahead, "\x00")
		s.offset, s.ahead = s.offset+int64(len(s.ahead)-len(rest)), rest
		if len(rest) > 0 {
			return nil
		}
		if s.srcErr != nil {
			return s.srcErr
		}
		buffer := make([]byte, size)
		n, err := stream.AtLeast(s.src, buffer, 1)
		s.ahead, s.srcErr = buffer[:n], err
	}
}

func (s *Scanner) readStart() error {
	if s.start != "" && s.start != SeriesStart {
		if s.Single.Load() {
			return io.EOF
		}
		if err := s.skipPadding(); err != nil {
			return err
		}
	}
	head, at := make([]byte, magic.Longest), s.offset
	n, err := s.fill(head[:StartSize])
	switch {
	case err != nil && !stream.Ended(err):
		return err
	case !strings.HasPrefix(magic.FLZStart, string(head[:min(n, len(magic.FLZStart))])):
		if s.start == SeriesStart {
			return Fault(at, ErrCorrupt, "the start of a block is damaged")
		} else if s.start != "" {
			return Fault(at, ErrCorrupt, "other data follows the end record")
		}
		more, _ := s.fill(head[n:]) // only to name the format
		return Fault(at, ErrFormat, magic.Describe(head[:n+more]))
	case err != nil && s.start == SeriesStart:
		return CutShort(s.offset, "between two blocks")
	case err != nil:
		return CutShort(s.offset, "in its first bytes")
	}
	start := string(head[:n])
	switch inSeries := s.start == SeriesStart; {
	case start != Start && start != SeriesStart && start != SeriesClose:
		return Fault(s.offset-1, ErrUnsupported, fmt.Sprintf("format version %d is unknown to this release", head[n-1]))
	case start == Start && inSeries, start == SeriesClose && !inSeries:
		return Fault(at, ErrCorrupt, "blocks are missing before this point")
	case !inSeries:
		s.series = Totals{}
	}
	s.start, s.inside, s.totals, s.Last = start, true, Totals{}, Block{}
	if start == SeriesClose {
		s.totals = s.series
	}
	return nil
}

func (s *Scanner) readHeader(record []byte) (Block, error) {
	at := s.offset - 1
	if err := s.read(record[1:], "in a block header"); err != nil {
		return Block{}, err
	}
	h, ok := ParseHeader(record)
	if !ok {
		return Block{}, Fault(at, ErrCorrupt, "a block header fails its checksum")
	}
	if h.Index != s.totals.Blocks {
		return Block{}, Fault(at, ErrCorrupt, fmt.Sprintf("block %d stands where block %d belongs", h.Index, s.totals.Blocks))
	}
	if err := h.CheckSizes(); err != nil {
		return Block{}, Fault(at, ErrCorrupt, err.Error())
	}
	s.totals.Add(h)
	s.series.Add(h)
	s.Last = s.Last.Next(h, at, 0)
	return s.Last, s.Last.CheckMethod()
}

func (s *Scanner) readEnd(record []byte) error {
	at := s.offset - 1
	if err := s.read(record[1:], "in its end record"); err != nil {
		return err
	}
	if !bytes.Equal(record, s.totals.AppendEnd(nil)) {
		return Fault(at, ErrCorrupt, "the end record does not match the blocks before it")
	}
	s.inside = false
	return nil
}
