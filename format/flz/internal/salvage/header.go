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

// A damagedHeader is the fields as they stand, any of which may be wrong.
type damagedHeader struct {
	container.Header
	sum uint32 // of the other fields
}

// repairHeader returns the decoded block in a gap of one, if enough of its header is
// left. It tries the methods and sizes that the block may have had, and takes only
// a text that one of the header's own checksums proves.
func (s *salvager) repairHeader(gap resync.Part, archive resync.Archive) *decode.Job {
	size := gap.To - gap.At - container.HeaderSize
	if gap.Missing > 1 || size < 0 || size > codec.MaxBlock+container.LinkSlack {
		return nil
	}
	record := make([]byte, container.HeaderSize)
	s.src.read(record, gap.At)
	damaged := damagedHeader{sum: binary.LittleEndian.Uint32(record[container.HeaderSize-4:])}
	damaged.Header, _ = container.ParseHeader(record)

	h := damaged.Header
	h.Index, h.PayloadSize, h.PayloadSum = gap.Index, uint32(size), container.ChecksumAt(s.src, gap.To-size, gap.To)
	sizes := []uint32{uint32(gap.Size), damaged.TextSize}
	if damaged.Kind == container.Base { // which is stored
		sizes[0] = h.PayloadSize
	} else if damaged.IsMetadata() { // whose size no other record tells
		sizes[0] = damaged.withOneByteCorrected(record).TextSize
	}
	for _, h.TextSize = range slices.Compact(sizes) {
		for _, guess := range damaged.guesses(h, archive) {
			b := s.place(guess, gap.At)
			if b.CheckSizes() != nil || b.TextSize > codec.MaxBlock || b.CheckMethod() != nil || s.queue.CheckMemory(b) != nil {
				continue
			}
			j := s.newJob(b) // the queue is empty
			if s.prove(j, damaged) {
				return j
			}
			s.queue.Release(j)
		}
	}
	return nil
}

// withOneByteCorrected returns the header in record if one changed byte explains its checksum, or else d's.
func (d damagedHeader) withOneByteCorrected(record []byte) container.Header {
	record = slices.Clone(record)
	if found := container.Corrections(record[:container.HeaderSize-4], d.sum); len(found) > 0 {
		record[found[0].At] ^= found[0].Flip
	}
	h, _ := container.ParseHeader(record)
	return h
}

// guesses returns h with each likely method and window, the likeliest first.
func (d damagedHeader) guesses(h container.Header, archive resync.Archive) []container.Header {
	headers := slices.Compact([]container.Header{h.MethodFor(d.sum), h})
	if h.PayloadSum != d.PayloadSum {
		return headers // the gap may hold no block at all, and each guess costs a decoding
	}
	add := func() {
		if !slices.Contains(headers, h) {
			headers = append(headers, h)
		}
	}
	h.Kind, h.Window = container.Plain, 0
	for _, neighbour := range archive[:min(len(archive), 64)] {
		if neighbour.HasContents() {
			h.Method, h.Kind, h.Window = neighbour.Method, neighbour.Kind, neighbour.Window
			add()
		}
	}
	for _, h.Method = range append([]codec.Method{{}}, codec.LevelMethods()...) {
		add()
	}
	return headers
}

// prove decodes j as its header was guessed, and fills in the checksum of the text.
func (s *salvager) prove(j *decode.Job, damaged damagedHeader) bool {
	s.src.read(j.Payload, j.PayloadAt())
	// The checksum of the text may be the damaged field. A link has one of its own.
	if err := j.Decode(); err != nil && (j.Window > 0 || !errors.Is(err, decode.ErrTextSum)) {
		return false
	}
	_ = s.queue.Resolve(j) // which checks that field too
	j.TextSum = container.Checksum(j.Text)
	solved := j.MethodFor(damaged.sum)
	// A guess may allow larger tables than the true method, and still decode alike.
	isAlike := j.PayloadSum == damaged.PayloadSum && solved.Method[0] == j.Method[0] && solved.Window == j.Window && solved.Kind == j.Kind &&
		solved.Method.Validate(len(j.Text)) == nil
	// Contents and metadata decode alike, so one of the two places that tell the kind must agree.
	isRightKind := j.IsMetadata() == damaged.IsMetadata() || j.Kind == solved.Kind
	return (j.TextSum == damaged.TextSum || isAlike) && isRightKind || solved == j.Header
}
