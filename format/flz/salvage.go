package flz

import (
	"io"
	"sort"
	"sync"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/format/flz/internal/survey"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

// A Loss is a range of the contents that Salvage could not restore.
type Loss struct {
	Offset, Length int64
	// Unsure is set where the damage also hides how much is lost, so that later
	// offsets may be off. Length is then a guess, and may be 0.
	Unsure bool
}

// Salvage writes to dst all that can be proved right of the size bytes of damaged
// archives in src. It puts zeros in place of the rest, so that offsets hold, and
// returns those ranges in order. Damage is no error. Of the options only Threads
// and MemoryLimit matter.
func Salvage(dst io.Writer, src io.ReaderAt, size int64, options Options) ([]Loss, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	src = io.NewSectionReader(src, 0, size)
	archives, err := survey.Of(src, size)
	if err != nil {
		return nil, err
	}
	if len(archives) == 0 {
		if _, err := Stat(io.NewSectionReader(src, 0, size)); err != nil {
			head := make([]byte, magic.Longest)
			n, _ := src.ReadAt(head, 0) // only to name the format
			return nil, failure(0, ErrFormat, "no block is found, and "+magic.Describe(head[:n]))
		}
	}
	s := salvager{dst: dst, src: src, threads: options.threads(), store: store{limit: options.readLimit()}}
	for _, archive := range archives {
		if err := s.restore(archive); err != nil {
			return s.losses, err
		}
	}
	return s.losses, nil
}

type salvager struct {
	dst     io.Writer
	src     io.ReaderAt
	threads int
	store   store
	losses  []Loss
	written int64

	// Of the present archive:
	base    int64 // where it starts in the output
	history far.History
	marks   []marked
}

type marked struct {
	end  int64
	mark uint32
}

func (s *salvager) restore(archive survey.Archive) error {
	s.base, s.marks, s.history = s.written, nil, far.History{}
	s.store.drop(s.store.window)
	s.store.window = 0
	for parts := archive.Parts; len(parts) > 0; {
		if parts[0].Missing != 0 {
			if err := s.bridge(parts[0], archive); err != nil {
				return err
			}
			parts = parts[1:]
			continue
		}
		jobs, err := s.decodeSome(parts)
		for _, j := range jobs {
			if err == nil {
				err = s.write(j)
			}
			s.store.takeBack(j)
		}
		if err != nil {
			return err
		}
		parts = parts[len(jobs):]
	}
	if archive.Doubted {
		s.lose(Loss{s.written, 0, true})
	}
	return nil
}

// decodeSome decodes the first blocks, as many as there are threads and memory for.
func (s *salvager) decodeSome(parts []survey.Part) (jobs []*job, err error) {
	var decoding sync.WaitGroup
	defer decoding.Wait()
	offset := s.written - s.base
	for _, p := range parts[:min(len(parts), s.threads)] {
		if p.Missing != 0 {
			break
		}
		b := block{Header: p.Header, at: p.At, offset: offset}
		if err := b.Method.Validate(int(b.TextSize)); err != nil {
			return jobs, failure(b.at, ErrUnsupported, err.Error())
		}
		if err := b.checkMemory(s.store.limit); err != nil {
			return jobs, err
		}
		j := s.store.lend(b)
		if j == nil {
			break
		}
		jobs, offset = append(jobs, j), b.end()
		decoding.Go(func() { j.err = j.load(s.src) })
	}
	return jobs, nil
}

// write makes a block's copies and writes it, with zeros for what is not proved.
func (s *salvager) write(j *job) error {
	if j.err != nil && !isDamage(j.err) {
		return j.err
	}
	var holes []Loss
	if j.err == nil && j.Window > 0 {
		if holes = s.copyInto(j); len(holes) == 0 && container.Checksum(j.text) != j.TextSum {
			j.err = errDecodedSum
		}
	}
	if j.err != nil {
		holes = []Loss{{Length: int64(len(j.text))}}
	}
	for _, hole := range holes {
		clear(j.text[hole.Offset:][:hole.Length])
		s.lose(Loss{Offset: s.written + hole.Offset, Length: hole.Length})
	}
	if j.Window > 0 {
		s.catchUp(j.block)
		s.history.Append(j.text)
	}
	s.marks, s.written = append(s.marks, marked{j.end(), far.Mark(j.offset, j.TextSum)}), s.written+int64(len(j.text))
	_, err := stream.Write(s.dst, j.text)
	return err
}

var zeros [1 << 16]byte

// catchUp fills the history with zeros as far as b.
func (s *salvager) catchUp(b block) {
	if _, end := s.history.Bounds(); s.history.Window() != b.Window.Size() || b.offset-end > b.Window.Size() {
		s.history.Reset(b.Window.Size(), b.offset)
	}
	for _, end := s.history.Bounds(); end < b.offset; _, end = s.history.Bounds() {
		s.history.Append(zeros[:min(b.offset-end, int64(len(zeros)))])
	}
}

// copyInto makes j's copies, and returns the ranges of it that depend on lost bytes.
func (s *salvager) copyInto(j *job) (holes []Loss) {
	s.catchUp(j.block)
	sources := j.link.Marks()
	for c := range j.link.Copies() {
		for dst, from := j.text[c.Start:][:c.Length], j.link.Source(c); len(dst) > 0; {
			n, good := s.stretchAt(from, sources)
			if n = min(n, int64(len(dst))); !good || !s.history.Read(dst[:n], from) {
				holes = append(holes, Loss{Offset: from + c.Distance - j.offset, Length: n})
			}
			dst, from = dst[n:], from+n
		}
	}
	return holes
}

// stretchAt returns for how many bytes from an offset the archive is either
// restored, and in one of the blocks that are asked for, or else not.
func (s *salvager) stretchAt(offset int64, sources map[uint32]bool) (n int64, good bool) {
	b := s.marks[sort.Search(len(s.marks), func(i int) bool { return s.marks[i].end > offset })]
	at, n := s.base+offset, b.end-offset
	i := sort.Search(len(s.losses), func(i int) bool { return s.losses[i].Offset+s.losses[i].Length > at })
	switch {
	case i == len(s.losses):
	case s.losses[i].Offset <= at:
		return min(n, s.losses[i].Offset+s.losses[i].Length-at), false
	default:
		n = min(n, s.losses[i].Offset-at)
	}
	return n, sources[b.mark]
}

func (s *salvager) lose(l Loss) {
	if n := len(s.losses) - 1; n >= 0 && s.losses[n].Offset+s.losses[n].Length == l.Offset {
		s.losses[n].Length, s.losses[n].Unsure = s.losses[n].Length+l.Length, s.losses[n].Unsure || l.Unsure
		return
	}
	s.losses = append(s.losses, l)
}

// bridge writes a gap: its block if the header can be repaired, or else zeros.
func (s *salvager) bridge(gap survey.Part, archive survey.Archive) error {
	if j := s.repair(gap, archive); j != nil {
		defer s.store.takeBack(j)
		if int64(j.TextSize) != gap.Size && !gap.Guessed || gap.Missing < 0 && gap.Guessed {
			defer func() { s.lose(Loss{s.written, 0, true}) }()
		}
		return s.write(j)
	}
	s.lose(Loss{s.written, gap.Size, gap.Guessed})
	s.marks = append(s.marks, marked{end: s.written - s.base + gap.Size})
	for left := gap.Size; left > 0; {
		n, err := stream.Write(s.dst, zeros[:min(left, int64(len(zeros)))])
		if left, s.written = left-int64(n), s.written+int64(n); err != nil {
			return err
		}
	}
	return nil
}
