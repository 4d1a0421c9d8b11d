// Package salvage restores what is left of damaged archives.
//
// Every byte that it writes is either proved right by a checksum, or lies in a loss
// that it lists. Offsets hold up to the first loss that is unsure.
package salvage

import (
	"cmp"
	"errors"
	"io"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/resync"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

type salvager struct {
	src   io.ReaderAt
	queue *decode.Queue
	out   output

	// Of the present archive:
	last   container.Block // that has been submitted
	offset int64           // after that block, and any gap since
	proof  proof
}

// Run is flz.Salvage.
func Run(dst io.Writer, src io.ReaderAt, size int64, o decode.Options) ([]Loss, error) {
	s := salvager{src: io.NewSectionReader(src, 0, size), queue: decode.NewQueue(o), out: output{dst: dst}}
	defer s.queue.Drain()
	archives, err := resync.Map(s.src, size)
	if err != nil {
		return nil, err
	}
	if len(archives) == 0 {
		return nil, s.checkEmpty(size)
	}
	for _, archive := range archives {
		if err := s.restore(archive); err != nil {
			return s.out.losses, err
		}
	}
	return s.out.losses, nil
}

// checkEmpty tells archives with no contents from data of another kind.
func (s *salvager) checkEmpty(size int64) error {
	if _, err := container.NewScanner(io.NewSectionReader(s.src, 0, size)).Next(); stream.Ended(err) {
		return nil
	}
	head := make([]byte, magic.Longest)
	n, _ := s.src.ReadAt(head, 0) // only to name the format
	return container.Fault(0, container.ErrFormat, "no block is found, and "+magic.Describe(head[:n]))
}

func (s *salvager) restore(archive resync.Archive) error {
	s.last, s.offset, s.proof = container.Block{}, 0, proof{}
	s.queue.History.Reset(0, 0)
	for _, part := range archive.Parts {
		var err error
		if part.IsGap() {
			err = s.restoreGap(part, archive)
		} else {
			err = s.restoreBlock(part)
		}
		if err != nil {
			return err
		}
	}
	if err := s.flush(); err != nil || !archive.Doubted {
		return err
	}
	return s.out.writeZeros(0, true)
}

// place returns the block that a header makes at the present offset.
func (s *salvager) place(h container.Header, at int64) container.Block {
	return s.last.Next(h, at, s.offset-s.last.End())
}

func (s *salvager) restoreBlock(part resync.Part) error {
	b := s.place(part.Header, part.At)
	if err := b.CheckMethod(); err != nil {
		return cmp.Or(s.flush(), err)
	}
	if err := s.queue.CheckMemory(b); err != nil {
		return cmp.Or(s.flush(), err)
	}
	s.last, s.offset = b, b.End()
	for {
		if j := s.queue.NewJob(b); j != nil {
			s.queue.Submit(j, s.src)
			return nil
		}
		if err := s.write(s.queue.Take()); err != nil {
			return err
		}
	}
}

// restoreGap writes the block in a gap if its header can be repaired, or else zeros.
func (s *salvager) restoreGap(gap resync.Part, archive resync.Archive) error {
	if err := s.flush(); err != nil {
		return err
	}
	j := s.repair(gap, archive)
	if j == nil {
		s.offset += gap.Size
		return s.out.writeZeros(gap.Size, gap.Guessed)
	}
	s.last, s.offset = j.Block, j.End()
	mayHideMore := int64(j.TextSize) != gap.Size && !gap.Guessed || gap.Missing < 0 && gap.Guessed
	if err := s.write(j); err != nil || !mayHideMore {
		return err
	}
	return s.out.writeZeros(0, true)
}

// flush writes the blocks in the queue.
func (s *salvager) flush() error {
	for s.queue.Len() > 0 {
		if err := s.write(s.queue.Take()); err != nil {
			return err
		}
	}
	return nil
}

// write makes a job's copies, writes it with zeros for what is not proved, and
// releases it.
func (s *salvager) write(j *decode.Job) error {
	defer s.queue.Release(j)
	if j.Err != nil && !errors.Is(j.Err, container.ErrCorrupt) && !errors.Is(j.Err, io.ErrUnexpectedEOF) {
		return j.Err
	}
	if j.Err != nil {
		return s.out.writeZeros(int64(j.TextSize), false)
	}
	fault := s.queue.Resolve(j)
	holes := s.proof.holesIn(j, &s.queue.History)
	if fault != nil && len(holes) == 0 {
		return s.out.writeZeros(int64(j.TextSize), false)
	}
	for _, hole := range holes {
		clear(j.Text[hole.start:hole.end])
		s.out.list(Loss{Offset: s.out.written + hole.start, Length: hole.end - hole.start})
	}
	s.proof.addBlock(j.Block, holes)
	s.queue.History.Append(j.Text)
	return s.out.write(j.Text)
}
