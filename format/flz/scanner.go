package flz

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/internal/budget"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

// scanner walks the records of concatenated archives, and checks all that can
// be checked without a payload.
type scanner struct {
	src      io.Reader
	srcErr   error
	ahead    []byte // read while skipping padding
	offset   int64
	inside   bool // between a start and its end record
	archives int
	tally    container.Tally
	last     block
}

// A block is a header, and what its place in the stream adds to that.
type block struct {
	container.Header
	at int64 // of the header in the stream
	// offset is where its text lies in its archive's contents. It may copy from
	// the blocks since linkedFrom, which have the same window.
	offset, linkedFrom int64
	// windowless is set by a reader that keeps no history.
	windowless bool
}

func (b block) payloadAt() int64 { return b.at + container.HeaderSize }

func (b block) end() int64 { return b.offset + int64(b.TextSize) }

func (b block) tableMemory() int64 { return b.Method.Memory(int(b.TextSize)) }

// windowMemory is what the history takes once the block has joined it.
func (b block) windowMemory() int64 {
	if b.windowless {
		return 0
	}
	return far.HistoryMemory(b.Window.Size(), b.end()-b.linkedFrom)
}

func (b block) memory() int64 {
	return int64(b.TextSize) + int64(b.PayloadSize) + b.tableMemory() + b.windowMemory()
}

func (b block) checkMemory(limit budget.Limit) error {
	if most := limit.With(b.windowMemory()); b.memory() > most {
		return failure(b.at, ErrMemoryLimit, budget.Shortfall("a block needs", b.memory(), most))
	}
	return nil
}

func (b block) damage(cause error) error {
	if cause == nil {
		return nil
	}
	return failure(b.at, ErrCorrupt, fmt.Sprintf("block %d: %v", b.Index, cause))
}

// A damageError is a fault of the archive, and not of its source.
type damageError struct{ error }

func (e *damageError) Unwrap() error { return e.error }

func failure(offset int64, kind error, cause string) error {
	return &damageError{fmt.Errorf("%w: offset %d: %s", kind, offset, cause)}
}

// fill reads until p is full, or else returns why it is not.
func (s *scanner) fill(p []byte) (n int, err error) {
	n = copy(p, s.ahead)
	if s.ahead = s.ahead[n:]; n < len(p) && s.srcErr == nil {
		var more int
		more, s.srcErr = stream.Fill(s.src, p[n:])
		n += more
	}
	if s.offset += int64(n); n < len(p) {
		return n, s.srcErr
	}
	return n, nil
}

func (s *scanner) cutShort(where string) error {
	return failure(s.offset, io.ErrUnexpectedEOF, "the archive is cut short "+where)
}

func (s *scanner) read(p []byte, where string) error {
	if _, err := s.fill(p); !stream.Ended(err) {
		return err
	}
	return s.cutShort(where)
}

// skip passes over a block's payload, without reading it if the source can seek.
func (s *scanner) skip(b block) error {
	left := int64(b.PayloadSize)
	if seeker, ok := s.src.(io.Seeker); ok && len(s.ahead) == 0 && left > 1 {
		// The last byte is still read, since a seek may go past the end.
		if _, err := seeker.Seek(left-1, io.SeekCurrent); err == nil {
			s.offset, left = s.offset+left-1, 1
		}
	}
	for buffer := make([]byte, min(left, 1<<16)); left > 0; left -= int64(len(buffer)) {
		if err := s.read(buffer[:min(left, int64(len(buffer)))], "in a block"); err != nil {
			return err
		}
	}
	return nil
}

// next returns the next block, or io.EOF after the last archive.
func (s *scanner) next() (block, error) {
	for {
		if !s.inside {
			if err := s.readStart(); err != nil {
				return block{}, err
			}
		}
		var record [container.HeaderSize]byte
		if err := s.read(record[:1], "before its end record"); err != nil {
			return block{}, err
		}
		if record[0] != container.EndMarker {
			return s.readHeader(record[:])
		}
		if err := s.readEnd(record[:container.EndSize]); err != nil {
			return block{}, err
		}
	}
}

// skipPadding passes over the zeros after an archive. It returns io.EOF if
// nothing else follows.
func (s *scanner) skipPadding() error {
	for size := 1; ; size = min(16*size, 1<<16) {
		rest := bytes.TrimLeft(s.ahead, "\x00")
		if s.offset, s.ahead = s.offset+int64(len(s.ahead)-len(rest)), rest; len(rest) > 0 {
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

func (s *scanner) readStart() error {
	if s.archives > 0 {
		if err := s.skipPadding(); err != nil {
			return err
		}
	}
	head, at := make([]byte, magic.Longest), s.offset
	n, err := s.fill(head[:container.StartSize])
	switch {
	case err != nil && !stream.Ended(err):
		return err
	case !strings.HasPrefix(magic.FLZStart, string(head[:min(n, len(magic.FLZStart))])):
		if s.archives > 0 {
			return failure(at, ErrCorrupt, "other data follows the end record")
		}
		more, _ := s.fill(head[n:]) // only to name the format
		return failure(at, ErrFormat, magic.Describe(head[:n+more]))
	case err != nil:
		return s.cutShort("in its first bytes")
	case head[n-1] != container.Version:
		return failure(s.offset-1, ErrUnsupported, fmt.Sprintf("format version %d is unknown to this release", head[n-1]))
	}
	s.inside, s.tally, s.last = true, container.Tally{}, block{}
	s.archives++
	return nil
}

func (s *scanner) readHeader(record []byte) (b block, err error) {
	b = block{at: s.offset - 1, offset: s.last.end(), linkedFrom: s.last.linkedFrom}
	if err := s.read(record[1:], "in a block header"); err != nil {
		return b, err
	}
	var ok bool
	switch b.Header, ok = container.ParseHeader(record); {
	case !ok:
		return b, failure(b.at, ErrCorrupt, "a block header fails its checksum")
	case b.Index != s.tally.Blocks:
		return b, failure(b.at, ErrCorrupt, fmt.Sprintf("block %d stands where block %d belongs", b.Index, s.tally.Blocks))
	case b.Window != s.last.Window:
		b.linkedFrom = b.offset
	}
	if err := b.CheckSizes(); err != nil {
		return b, failure(b.at, ErrCorrupt, err.Error())
	}
	if err := b.Method.Validate(int(b.TextSize)); err != nil {
		return b, failure(b.at, ErrUnsupported, err.Error())
	}
	s.tally.Add(b.Header)
	s.last = b
	return b, nil
}

func (s *scanner) readEnd(record []byte) error {
	at := s.offset - 1
	if err := s.read(record[1:], "in its end record"); err != nil {
		return err
	}
	if !bytes.Equal(record, s.tally.AppendEnd(nil)) {
		return failure(at, ErrCorrupt, "the end record does not match the blocks before it")
	}
	s.inside = false
	return nil
}

// eachHeader visits every block to the end of the stream, and skips its payload.
func (s *scanner) eachHeader(visit func(block)) error {
	for {
		b, err := s.next()
		if err == nil {
			visit(b)
			err = s.skip(b)
		}
		if stream.Ended(err) {
			return nil
		} else if err != nil {
			return err
		}
	}
}
