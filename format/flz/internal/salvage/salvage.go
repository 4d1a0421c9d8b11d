// Package salvage restores what is left of damaged archives.
//
// Every byte that it writes is either proved right by a checksum, or lies in a loss
// that it lists. Offsets hold up to the first loss that is unsure.
package salvage

import (
	"cmp"
	"io"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/resync"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

type salvager struct {
	src   *tolerantReader
	queue *decode.Queue
	out   output

	// Of the present archive:
	last   container.Block // that has been submitted
	offset int64           // after that block, and any gap since
	proof  proof
}

// Run is flz.Salvage.
func Run(dst io.Writer, src io.ReaderAt, size int64, o decode.Options) ([]Loss, error) {
	s := salvager{src: &tolerantReader{src: io.NewSectionReader(src, 0, size)}, queue: decode.NewQueue(o), out: output{dst: dst}}
	defer s.queue.Drain()
	archives, ok := resync.Map(s.src, size, o.Limit.Bytes)
	if !ok {
		return nil, container.Fault(0, container.ErrMemoryLimit, "there are too many blocks to keep track of")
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
	if err := s.src.failure.Load(); err != nil && *err != nil {
		return *err
	}
	if _, err := container.NewScanner(io.NewSectionReader(s.src, 0, size)).Next(); stream.Ended(err) {
		return nil
	}
	head := make([]byte, min(int64(magic.Longest), size))
	s.src.read(head, 0)
	return container.Fault(0, container.ErrFormat, "no block is found, and "+magic.Describe(head))
}

func (s *salvager) restore(archive resync.Archive) error {
	s.last, s.offset, s.proof.right = container.Block{}, 0, nil
	s.queue.History.Reset(0, 0)
	for _, part := range archive {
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
	return s.flush()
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
	if part.Broken {
		return s.restoreBroken(b, int(part.Remnant))
	}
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

// restoreBroken writes what the remnant of a payload decodes to, and then zeros.
func (s *salvager) restoreBroken(b container.Block, remnant int) error {
	if err := s.flush(); err != nil {
		return err
	}
	decoded := 0
	if remnant > 0 {
		j := s.queue.NewJob(b) // the queue is empty
		defer s.queue.Release(j)
		readable := s.src.read(j.Payload[:remnant], j.PayloadAt())
		decoded = j.DecodeStart(readable)
		if decoded > 0 {
			_ = s.queue.Resolve(j) // the checksum is of more than there is
			if err := s.out.writeText(j.Text[:decoded], s.proof.holesIn(j, &s.queue.History), true); err != nil {
				return err
			}
		}
	}
	return s.out.writeZeros(int64(b.TextSize)-int64(decoded), 0, false)
}

// restoreGap writes the block in a gap if its header can be repaired, or else zeros.
func (s *salvager) restoreGap(gap resync.Part, archive resync.Archive) error {
	if err := s.flush(); err != nil {
		return err
	}
	j := s.repair(gap, archive)
	if j == nil {
		s.offset += gap.Size
		return s.out.writeZeros(gap.Size, gap.To-gap.At, gap.Guessed)
	}
	s.last, s.offset = j.Block, j.End()
	mayHideMore := int64(j.TextSize) != gap.Size && !gap.Guessed || gap.Missing < 0 && gap.Guessed
	err := s.write(j)
	if mayHideMore {
		s.out.list(Loss{Offset: s.out.written, Unsure: true})
	}
	return err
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
// releases it. Marks count only where the checksum of the text cannot prove it all.
func (s *salvager) write(j *decode.Job) error {
	defer s.queue.Release(j)
	var holes []span
	err := j.Err
	if err == nil {
		err = s.queue.Resolve(j)
	}
	if err != nil && j.Err == nil {
		holes = s.proof.holesIn(j, &s.queue.History)
	}
	if err != nil && len(holes) == 0 {
		return s.out.writeZeros(int64(j.TextSize), int64(j.PayloadSize), false)
	}
	s.proof.addBlock(j.Block, holes)
	err = s.out.writeText(j.Text, holes, false)
	s.queue.History.Append(j.Text)
	return err
}
