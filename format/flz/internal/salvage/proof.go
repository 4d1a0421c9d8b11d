package salvage

import (
	"sort"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/far"
)

// A proof knows which bytes of an archive are right, and so which copies are.
type proof struct {
	right []markedSpan // in order
	holes int          // in all archives so far
}

// Blocks that copy a block full of holes multiply them. After mostHoles, a block has
// one, from the first byte that it lacks to the last.
const mostHoles = 1 << 16

// A span is the bytes from start up to end.
type span struct{ start, end int64 }

// A markedSpan is bytes that are right, and the mark of their block.
type markedSpan struct {
	span
	mark uint32
}

// addBlock adds the next block. Its holes count from its start.
func (p *proof) addBlock(b container.Block, holes []span) {
	p.holes += len(holes)
	mark, at := far.Mark(b.Offset, b.TextSum), b.Offset
	for _, hole := range append(holes, span{int64(b.TextSize), int64(b.TextSize)}) {
		if b.Offset+hole.start > at {
			p.right = append(p.right, markedSpan{span{at, b.Offset + hole.start}, mark})
		}
		at = b.Offset + hole.end
	}
}

// holesIn returns the ranges of a job's text that are copied from lost bytes, or from
// a block that is not the one meant.
func (p *proof) holesIn(j *decode.Job, history *far.History) (holes []span) {
	oldest, _ := history.Bounds()
	for c := range j.Link.Copies() {
		from := j.Link.Source(c)
		shift, end := int64(c.Start)-from, from+int64(c.Length)
		first := sort.Search(len(p.right), func(i int) bool { return p.right[i].end > from })
		for _, s := range p.right[first:] {
			if s.start >= end || from < oldest {
				break
			}
			if j.Link.HasMark(s.mark) {
				holes = p.appendHole(holes, span{from + shift, s.start + shift})
				from = s.end
			}
		}
		holes = p.appendHole(holes, span{from + shift, end + shift})
	}
	return holes
}

func (p *proof) appendHole(holes []span, hole span) []span {
	last := len(holes) - 1
	switch {
	case hole.start >= hole.end:
	case last >= 0 && (holes[last].end == hole.start || p.holes+len(holes) >= mostHoles):
		holes[last].end = hole.end
	default:
		holes = append(holes, hole)
	}
	return holes
}
