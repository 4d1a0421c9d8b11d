package flz

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"flexz/format/flz/internal/container"
	"flexz/internal/magic"
)

// scanner walks the records of concatenated archives, and checks all that can
// be checked without a payload.
type scanner struct {
	src      io.Reader
	offset   int64
	inside   bool // between a start and its end record
	archives int
	tally    container.Tally
}

func failure(offset int64, kind error, cause string) error {
	return fmt.Errorf("%w: offset %d: %s", kind, offset, cause)
}

func (s *scanner) read(p []byte, what string) error {
	n, err := io.ReadFull(s.src, p)
	return s.advance(int64(n), err, what)
}

func (s *scanner) advance(n int64, err error, what string) error {
	s.offset += n
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return failure(s.offset, io.ErrUnexpectedEOF, "the archive is cut short "+what)
	}
	return err
}

// next returns the next block's header, or io.EOF after the last archive.
func (s *scanner) next() (container.Header, error) {
	for {
		if !s.inside {
			if err := s.readStart(); err != nil {
				return container.Header{}, err
			}
		}
		var record [container.HeaderSize]byte
		if err := s.read(record[:1], "before its end record"); err != nil {
			return container.Header{}, err
		}
		if record[0] != container.EndMarker {
			return s.readHeader(record[:])
		}
		if err := s.readEnd(record[:container.EndSize]); err != nil {
			return container.Header{}, err
		}
	}
}

func (s *scanner) readStart() error {
	head := make([]byte, magic.Longest)
	at := s.offset
	err := s.read(head[:container.StartSize], "in its first bytes")
	n := int(s.offset - at)
	switch {
	case err != nil && !errors.Is(err, io.ErrUnexpectedEOF):
		return err
	case n == 0 && s.archives > 0:
		return io.EOF
	case !strings.HasPrefix(magic.FLZStart, string(head[:min(n, len(magic.FLZStart))])):
		if s.archives > 0 {
			return failure(at, ErrCorrupt, "other data follows the end record")
		}
		more, _ := io.ReadFull(s.src, head[n:]) // only to name the format
		return failure(at, ErrFormat, magic.Describe(head[:n+more]))
	case err != nil:
		return err
	case head[n-1] != container.Version:
		return failure(s.offset-1, ErrUnsupported, fmt.Sprintf("format version %d is unknown to this release", head[n-1]))
	}
	s.inside, s.tally = true, container.Tally{}
	s.archives++
	return nil
}

func (s *scanner) readHeader(record []byte) (container.Header, error) {
	at := s.offset - 1
	if err := s.read(record[1:], "in a block header"); err != nil {
		return container.Header{}, err
	}
	h, ok := container.ParseHeader(record)
	switch {
	case !ok:
		return h, failure(at, ErrCorrupt, "a block header fails its checksum")
	case h.Index != s.tally.Blocks:
		return h, failure(at, ErrCorrupt, fmt.Sprintf("block %d stands where block %d belongs", h.Index, s.tally.Blocks))
	case h.TextSize == 0 || h.TextSize > container.MaxBlock || h.PayloadSize > h.TextSize:
		return h, failure(at, ErrCorrupt, fmt.Sprintf("a block declares %d bytes coded in %d", h.TextSize, h.PayloadSize))
	}
	if err := h.Method.Validate(int(h.TextSize)); err != nil {
		return h, failure(at, ErrUnsupported, err.Error())
	}
	s.tally.Add(h)
	return h, nil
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

// Info describes the archives in a stream.
type Info struct {
	// Size is that of the contents, and CompressedSize that of the stream.
	Size, CompressedSize int64
	Blocks               int
	// Methods names each method in use, for people to read.
	Methods []string
	// Memory is the smallest MemoryLimit under which the stream decodes.
	Memory int64
}

// Stat reads src to its end and checks the records, but decodes no block.
func Stat(src io.Reader) (Info, error) {
	s := scanner{src: src}
	var info Info
	for {
		h, err := s.next()
		if errors.Is(err, io.EOF) {
			info.CompressedSize = s.offset
			return info, nil
		} else if err != nil {
			return Info{}, err
		}
		info.Size += int64(h.TextSize)
		info.Blocks++
		info.Memory = max(info.Memory, memoryFor(h))
		if name := h.Method.String(); !slices.Contains(info.Methods, name) {
			info.Methods = append(info.Methods, name)
		}
		n, err := io.CopyN(io.Discard, src, int64(h.PayloadSize))
		if err := s.advance(n, err, "in a block"); err != nil {
			return Info{}, err
		}
	}
}

func memoryFor(h container.Header) int64 {
	return int64(h.TextSize) + int64(h.PayloadSize) + h.Method.Memory(int(h.TextSize))
}
