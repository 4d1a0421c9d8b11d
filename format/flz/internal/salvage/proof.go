package salvage

import (
	"sort"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/far"
)

// A proof knows which bytes of an archive are right, and so which copies are.
type proof struct {
	right []stretch // in order
}

// A span is the bytes from start up to end.
type span struct{ start, end int64 }

// A stretch is bytes that are right, and the mark of their block.
type stretch struct {
	span
	mark uint32
}

// addBlock adds the next block. Its holes count from its start.
func (p *proof) addBlock(b container.Block, holes []span) {
	mark, at := far.Mark(b.Offset, b.TextSum), b.Offset
	for _, hole := range append(holes, span{int64(b.TextSize), int64(b.TextSize)}) {
		if b.Offset+hole.start > at {
			p.right = append(p.right, stretch{span{at, b.Offset + hole.start}, mark})
		}
		at = b.Offset + hole.end
	}
}

// holesIn returns the ranges of a job's text that are copied from lost bytes, or from
// a block that is not the one meant.
func (p *proof) holesIn(j *decode.Job, history *far.History) (holes []span) {
	meant := j.Link.Marks()
	oldest, _ := history.Bounds()
	for c := range j.Link.Copies() {
		from := j.Link.Source(c)
		shift, end := int64(c.Start)-from, from+int64(c.Length)
		first := sort.Search(len(p.right), func(i int) bool { return p.right[i].end > from })
		for _, s := range p.right[first:] {
			if s.start >= end || from < oldest {
				break
			}
			if meant[s.mark] {
				holes = appendHole(holes, span{from + shift, s.start + shift})
				from = s.end
			}
		}
		holes = appendHole(holes, span{from + shift, end + shift})
	}
	return holes
}

func appendHole(holes []span, hole span) []span {
	if hole.start >= hole.end {
		return holes
	}
	return append(holes, hole)
}
