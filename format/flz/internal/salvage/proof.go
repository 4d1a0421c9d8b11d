package salvage

import (
	"sort"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/far"
)

// A verdict says how far some bytes can be trusted. The higher is the worse.
type verdict uint8

const (
	proved verdict = iota
	unverified
	lost
)

// A span is the bytes from start up to end, and their verdict.
type span struct {
	start, end int64
	verdict
}

// A proof knows the verdict on each byte of an archive, and so on each copy.
type proof struct {
	kept   []markedSpan // the bytes that are not lost, in order
	doubts int          // spans that were not proved, in all archives so far
	// hasGuess is set once a block has taken a correction that may be false. A block
	// that copies all the damage along with it would pass its own checksum too.
	hasGuess bool
}

// Blocks that copy a block full of doubts multiply them. After mostDoubts, a block has
// one, from the first byte that is in doubt to the last.
const mostDoubts = 1 << 16

// A markedSpan has the mark of its block.
type markedSpan struct {
	span
	mark uint32
}

// addBase adds the base, before any block. Whether it is the right one, each block's marks tell.
func (p *proof) addBase(r container.BaseRecord) {
	p.kept = append(p.kept, markedSpan{span{-r.Size, 0, proved}, far.BaseMark(r)})
}

// addBlock adds the next block, whose spans count from its start.
func (p *proof) addBlock(b container.Block, spans []span) {
	for _, s := range spans {
		if s.verdict != proved {
			p.doubts++
		}
		if s.verdict != lost {
			p.kept = append(p.kept, markedSpan{span{b.Offset + s.start, b.Offset + s.end, s.verdict}, far.Mark(b.Offset, b.TextSum)})
		}
	}
}

// doubtsIn returns the spans of a job's text that are copied from bytes that are not
// proved, or from a block that is not the one meant.
func (p *proof) doubtsIn(j *decode.Job, history *far.History) (doubts []span) {
	oldest, _ := history.Bounds()
	for _, c := range j.Link.Copies {
		from := j.Link.Source(c)
		shift, end := int64(c.Start)-from, from+int64(c.Length)
		first := sort.Search(len(p.kept), func(i int) bool { return p.kept[i].end > from })
		for _, s := range p.kept[first:] {
			if s.start >= end || 0 <= from && from < oldest {
				break
			}
			if j.Link.HasMark(s.mark) {
				doubts = p.appendDoubt(doubts, span{from + shift, s.start + shift, lost})
				doubts = p.appendDoubt(doubts, span{max(from, s.start) + shift, min(s.end, end) + shift, s.verdict})
				from = s.end
			}
		}
		doubts = p.appendDoubt(doubts, span{from + shift, end + shift, lost})
	}
	return doubts
}

func (p *proof) appendDoubt(doubts []span, s span) []span {
	if s.start >= s.end || s.verdict == proved {
		return doubts
	}
	if len(doubts) > 0 {
		if last := &doubts[len(doubts)-1]; last.end == s.start && last.verdict == s.verdict || p.doubts+len(doubts) >= mostDoubts {
			last.end, last.verdict = s.end, max(last.verdict, s.verdict)
			return doubts
		}
	}
	return append(doubts, s)
}

// cover returns the spans of size bytes: the doubts within them, and rest between those.
func cover(size int64, doubts []span, rest verdict) (spans []span) {
	at := int64(0)
	for _, d := range append(doubts, span{start: size}) {
		for _, s := range [...]span{{at, d.start, rest}, d} {
			if s.end = min(s.end, size); s.start < s.end {
				spans, at = append(spans, s), s.end
			}
		}
	}
	return spans
}
