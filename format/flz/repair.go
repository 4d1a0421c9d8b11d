package flz

import (
	"errors"
	"slices"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/survey"
)

// isDamage tells a fault of the archive from one of its source.
func isDamage(err error) bool {
	var damage *damageError
	return errors.As(err, &damage)
}

// repair returns the decoded block in a gap of one, if enough of its header is
// left. It tries the methods and sizes that the block may have had, and takes only
// a text that one of the header's own checksums proves.
func (s *salvager) repair(gap survey.Part, archive survey.Archive) *job {
	size := gap.To - gap.At - container.HeaderSize
	record := make([]byte, container.HeaderSize)
	if gap.Missing > 1 || size < 0 || size > codec.MaxBlock+container.LinkSlack {
		return nil
	}
	if n, _ := s.src.ReadAt(record, gap.At); n < len(record) {
		return nil
	}
	damaged, _ := container.ParseHeader(record)
	if damaged.TextSum == 0 && damaged.PayloadSum == 0 || damaged.PayloadSize != uint32(size) && int64(damaged.TextSize) != gap.Size && damaged.Index != gap.Index {
		return nil // nothing is left of it
	}
	for _, h := range guesses(damaged, archive) {
		for _, h.TextSize = range slices.Compact([]uint32{uint32(gap.Size), damaged.TextSize}) {
			h.Index, h.PayloadSize = gap.Index, uint32(size)
			b := block{Header: h, at: gap.At, offset: s.written - s.base}
			if h.CheckSizes() != nil || h.TextSize > codec.MaxBlock || h.Method.Validate(int(h.TextSize)) != nil || b.checkMemory(s.store.limit) != nil {
				continue
			}
			j := s.store.lend(b)
			if s.proves(j, damaged, record) {
				return j
			}
			s.store.takeBack(j)
		}
	}
	return nil
}

// guesses returns headers with the likely methods and windows.
func guesses(damaged container.Header, archive survey.Archive) (headers []container.Header) {
	add := func(method codec.Method, window container.Window) {
		if h := (container.Header{Method: method, Window: window}); !slices.Contains(headers, h) {
			headers = append(headers, h)
		}
	}
	add(damaged.Method, damaged.Window)
	add(codec.Method{}, 0)
	for _, p := range archive.Parts[:min(len(archive.Parts), 64)] {
		add(p.Method, p.Window)
		add(codec.Method{}, p.Window)
	}
	if len(archive.Parts) == 1 {
		for _, method := range codec.LevelMethods() {
			add(method, 0)
		}
	}
	return headers
}

// proves decodes j as its header was guessed, and fills in the checksums.
func (s *salvager) proves(j *job, damaged container.Header, record []byte) bool {
	if j.read(s.src) != nil {
		return false
	}
	j.PayloadSum = container.Checksum(j.payload)
	isTheHeader := func() bool {
		return string(j.Append(nil)[container.HeaderSize-4:]) == string(record[container.HeaderSize-4:])
	}
	// With a whole checksum of the header, a wrong guess shows before it is decoded.
	if j.TextSum = damaged.TextSum; j.Method != damaged.Method && !isTheHeader() && j.PayloadSum != damaged.PayloadSum {
		return false
	}
	if err := j.decode(); j.Window > 0 {
		if err != nil || len(s.copyInto(j)) > 0 {
			return false
		}
	} else if err != nil && !errors.Is(err, errDecodedSum) {
		return false
	}
	j.TextSum = container.Checksum(j.text)
	return j.TextSum == damaged.TextSum || isTheHeader()
}
