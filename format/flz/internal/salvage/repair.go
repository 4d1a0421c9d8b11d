package salvage

import (
	"encoding/binary"
	"errors"
	"slices"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/resync"
)

// repair returns the decoded block in a gap of one, if enough of its header is
// left. It tries the methods and sizes that the block may have had, and takes only
// a text that one of the header's own checksums proves.
func (s *salvager) repair(gap resync.Part, archive resync.Archive) *decode.Job {
	size := gap.To - gap.At - container.HeaderSize
	record := make([]byte, container.HeaderSize)
	if gap.Missing > 1 || size < 0 || size > codec.MaxBlock+container.LinkSlack {
		return nil
	}
	s.src.read(record, gap.At)
	damaged, _ := container.ParseHeader(record)
	if damaged.TextSum == 0 && damaged.PayloadSum == 0 || damaged.PayloadSize != uint32(size) && int64(damaged.TextSize) != gap.Size && damaged.Index != gap.Index {
		return nil // nothing is left of it
	}
	for _, h := range guesses(damaged, record, archive) {
		for _, textSize := range slices.Compact([]uint32{uint32(gap.Size), damaged.TextSize}) {
			h.Index, h.TextSize, h.PayloadSize = gap.Index, textSize, uint32(size)
			b := s.place(h, gap.At)
			if h.CheckSizes() != nil || h.TextSize > codec.MaxBlock || b.CheckMethod() != nil || s.queue.CheckMemory(b) != nil {
				continue
			}
			j := s.queue.NewJob(b) // the queue is empty
			proved := s.prove(j, damaged, record)
			if proved {
				return j
			}
			s.queue.Release(j)
		}
	}
	return nil
}

// guesses returns headers with the likely methods and windows.
func guesses(damaged container.Header, record []byte, archive resync.Archive) (headers []container.Header) {
	add := func(method codec.Method, window container.Window) {
		if h := (container.Header{Method: method, Window: window}); !slices.Contains(headers, h) {
			headers = append(headers, h)
		}
	}
	add(damaged.Method, damaged.Window)
	solved := damaged.MethodFor(binary.LittleEndian.Uint32(record[container.HeaderSize-4:]))
	add(solved.Method, solved.Window)
	add(codec.Method{}, 0)
	for _, p := range archive[:min(len(archive), 64)] {
		add(p.Method, p.Window)
		add(codec.Method{}, p.Window)
	}
	if len(archive) == 1 {
		for _, method := range codec.LevelMethods() {
			add(method, 0)
		}
	}
	return headers
}

// prove decodes j as its header was guessed, and fills in the checksums.
func (s *salvager) prove(j *decode.Job, damaged container.Header, record []byte) bool {
	s.src.read(j.Payload, j.PayloadAt())
	j.PayloadSum, j.TextSum = container.Checksum(j.Payload), damaged.TextSum
	isTheHeader := func() bool {
		return string(j.Append(nil)[container.HeaderSize-4:]) == string(record[container.HeaderSize-4:])
	}
	// With a whole checksum of the header, a wrong guess shows before it is decoded.
	if j.Method != damaged.Method && !isTheHeader() && j.PayloadSum != damaged.PayloadSum {
		return false
	}
	// The checksum of the text may be the damaged field. A link has one of its own.
	if err := j.Decode(); err != nil && (j.Window > 0 || !errors.Is(err, decode.ErrTextSum)) {
		return false
	}
	if j.Window > 0 {
		_ = s.queue.Resolve(j) // which checks that field too
	}
	j.TextSum = container.Checksum(j.Text)
	return j.TextSum == damaged.TextSum || isTheHeader()
}
