// Package salvage restores what is left of damaged archives.
//
// Every byte that it writes is either proved right by a checksum, or lies in a loss
// that it lists. Offsets hold up to the first loss that is unsure.
package salvage

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"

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
	goal  Goal
	// Of a source of size bytes, overlapping more may be decoded in payloads that run into later blocks.
	size, overlapping int64
	// rescues are the jobs in the queue, in their order.
	rescues []*rescue
	repairs []Repair

	// Of the present archive:
	last   container.Block // that has been submitted
	offset int64           // after that block, and any gap since
	proof  proof
}

// A Repair is flz.Repair.
type Repair struct {
	At      int64
	IsGuess bool
}

// A Goal is what a salvage is to write.
type Goal uint8

const (
	// Contents has zeros for what is lost.
	Contents Goal = iota
	// Guesses has whatever a damaged block decodes to, and its copies. Its losses tell nothing.
	Guesses
	// Index is those blocks of the index that come before the first that is not proved.
	Index
)

// A Result is what a salvage has found.
type Result struct {
	Losses  []Loss
	Repairs []Repair
	// Known is the bytes of contents in the blocks whose headers are whole.
	Known int64
}

// Run is flz.Recover, for any goal.
func Run(dst io.Writer, src io.ReaderAt, size int64, goal Goal, o decode.Options) (r Result, err error) {
	s := salvager{src: &tolerantReader{src: io.NewSectionReader(src, 0, size)}, queue: decode.NewQueue(o), out: output{dst: dst}, goal: goal, size: size, overlapping: 4 * size}
	defer s.queue.Drain()
	archives, ok := resync.Map(s.src, size, o.Limit.Bytes)
	if !ok {
		return r, container.Fault(0, container.ErrMemoryLimit, "there are too many blocks to keep track of")
	}
	if len(archives) == 0 {
		return r, s.checkEmpty(size)
	}
	for _, archive := range archives {
		for _, part := range archive {
			r.Known += part.ContentSize()
		}
	}
	for _, archive := range archives {
		if err = s.restore(archive); err != nil {
			break
		}
	}
	if goal == Index && errors.Is(err, errIndexEnds) {
		err = nil
	}
	r.Losses, r.Repairs = s.out.losses, s.repairs
	return r, err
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
	s.last, s.offset, s.proof = container.Block{}, 0, proof{doubts: s.proof.doubts}
	s.queue.History.Reset(0, 0)
	if s.queue.Base != nil && s.goal != Index {
		record, err := s.queue.Base.Record()
		if err != nil {
			return err
		}
		s.proof.addBase(record)
	}
	for _, part := range archive {
		var err error
		if s.goal == Index && part.HasContents() {
			continue
		} else if part.IsGap() {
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

// newJob lets a block copy from a base of any size, since the record of that may be lost.
func (s *salvager) newJob(b container.Block) *decode.Job {
	j := s.queue.NewJob(b)
	if j != nil {
		j.BaseSize = math.MaxInt64
	}
	return j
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
	if present := min(int64(b.PayloadSize), s.size-b.PayloadAt()); part.Present == 0 && s.goal == Guesses && present <= s.overlapping {
		part.Present, s.overlapping = int(present), s.overlapping-present // bytes are missing from it, but perhaps not from its start
	}
	if part.Present == 0 && s.goal != Index {
		if err := s.flush(); err != nil {
			return err
		}
		return s.out.writeZeros(b.ContentSize(), 0, false)
	}
	for {
		if j := s.newJob(b); j != nil {
			r := &rescue{Job: j, part: part, hopeful: s.goal == Guesses}
			s.rescues = append(s.rescues, r)
			s.queue.Start(j, func() { r.decode(s.src) })
			return nil
		}
		if err := s.writeOldest(); err != nil {
			return err
		}
	}
}

// restoreGap writes the block in a gap if its header can be repaired, or else zeros.
func (s *salvager) restoreGap(gap resync.Part, archive resync.Archive) error {
	if err := s.flush(); err != nil {
		return err
	}
	j := s.repairHeader(gap, archive)
	if s.goal == Index && j == nil {
		return nil // the index's own end shows whether the gap was part of it
	} else if j == nil {
		s.offset += gap.Size
		return s.out.writeZeros(gap.Size, gap.To-gap.At, gap.Guessed)
	}
	s.last, s.offset = j.Block, j.End()
	mayHideMore := j.ContentSize() != gap.Size && !gap.Guessed || gap.Missing < 0 && gap.Guessed && !j.IsMetadata()
	err := s.write(&rescue{Job: j, decoded: len(j.Text), repaired: true})
	if mayHideMore {
		s.out.list(Loss{Offset: s.out.written, Unsure: true})
	}
	return err
}

// flush writes the blocks in the queue.
func (s *salvager) flush() error {
	for s.queue.Len() > 0 {
		if err := s.writeOldest(); err != nil {
			return err
		}
	}
	return nil
}

func (s *salvager) writeOldest() error {
	s.queue.Take()
	r := s.rescues[0]
	s.rescues = s.rescues[1:]
	return s.write(r)
}

// write writes a block with zeros for what is lost, and releases its job.
func (s *salvager) write(r *rescue) error {
	defer s.queue.Release(r.Job)
	if s.goal == Index {
		return s.writeIndex(r)
	}
	spans, err := s.judge(r)
	if err != nil {
		return err
	}
	text := r.Text[:r.decoded]
	if r.repaired && r.decoded > 0 {
		s.repairs, s.proof.hasGuess = append(s.repairs, Repair{r.At, r.isGuess()}), s.proof.hasGuess || r.isGuess()
	}
	if r.IsMetadata() && (r.unverified || r.decoded == 0) {
		return nil
	} else if r.IsMetadata() {
		return r.CheckBase(s.queue.Base)
	}
	s.proof.addBlock(r.Block, spans)
	if err := s.out.writeText(text, spans); err != nil {
		return err
	}
	s.queue.History.Append(text)
	return s.out.writeZeros(int64(len(r.Text)-r.decoded), int64(r.part.Present), false)
}

var errIndexEnds = errors.New("the rest of the index is lost")

func (s *salvager) writeIndex(r *rescue) error {
	switch {
	case r.Kind != container.Index:
		return nil
	case r.unverified || r.decoded == 0:
		return errIndexEnds
	}
	return s.out.write(r.Text)
}

// judge makes a block's copies, and returns the spans of Text[:r.decoded]. Marks count
// only where the checksum of the text cannot prove it all. The error is the base's.
func (s *salvager) judge(r *rescue) ([]span, error) {
	if r.decoded == 0 {
		return nil, nil
	}
	err := s.queue.Resolve(r.Job)
	// An unverified copy may lead to a base that there never was.
	if err != nil && !errors.Is(err, container.ErrCorrupt) && (!r.unverified || !errors.Is(err, container.ErrBase)) {
		return nil, err
	}
	holds := err == nil
	if s.goal == Guesses && (holds || !r.isGuess()) {
		return nil, nil
	}
	var doubts []span
	if !holds || s.proof.hasGuess {
		doubts = s.proof.doubtsIn(r.Job, &s.queue.History)
	}
	isExplained := r.decoded < len(r.Text) || slices.ContainsFunc(doubts, func(d span) bool { return d.verdict == lost })
	switch {
	case holds: // nothing is lost, but a false guess may have been copied whole
		setVerdicts(doubts, unverified)
	case isExplained: // the checksum covers bytes that are not there
	case len(doubts) > 0: // so some of the unverified bytes are wrong
		setVerdicts(doubts, lost)
	case r.isGuess(): // and a false one, which the copies between the fresh bytes have shown
		s.queue.WithTables(r.Job, func() { r.correct(true) })
		return s.judge(r)
	default:
		r.decoded = 0
	}
	if r.unverified {
		return cover(int64(r.decoded), doubts, unverified), nil
	}
	return cover(int64(r.decoded), doubts, proved), nil
}

func setVerdicts(spans []span, v verdict) {
	for i := range spans {
		spans[i].verdict = v
	}
}
