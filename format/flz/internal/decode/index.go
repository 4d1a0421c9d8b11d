package decode

import (
	"io"
	"sort"

	"flexz/format/flz/internal/container"
)

// placed is a block and its base: the offset of its archive's contents in the contents of
// the whole stream.
type placed struct {
	container.Block
	base int64
}

func (p placed) start() int64 { return p.base + p.Offset }

func (p placed) end() int64 { return p.base + p.End() }

// mostCheckpoints bounds an index at about 4 MiB. When it has that many, add drops every
// other checkpoint and doubles the stride.
const mostCheckpoints = 1 << 15

// An index finds the block that holds an offset of the contents. So that its memory is
// bounded, it keeps only every stride-th block, and reads the headers between those again.
type index struct {
	src         *io.SectionReader
	checkpoints []checkpoint
	stride      int64
	blocks      int64
	size        int64    // of the contents
	page        []placed // the blocks from the checkpoint that find used last to the next checkpoint
}

// A checkpoint is the scanner's position at a block, and that block's base.
type checkpoint struct {
	container.Position
	base int64
}

func (c *checkpoint) block() placed { return placed{c.Last, c.base} }

// add takes in the block that a scanner has just returned.
func (x *index) add(p container.Position) {
	if len(x.checkpoints) == mostCheckpoints && x.blocks%x.stride == 0 {
		for i := range mostCheckpoints / 2 {
			x.checkpoints[i] = x.checkpoints[2*i]
		}
		x.checkpoints, x.stride = x.checkpoints[:mostCheckpoints/2], 2*x.stride
	}
	if x.blocks%x.stride == 0 {
		x.checkpoints = append(x.checkpoints, checkpoint{p, x.size - p.Last.Offset})
	}
	x.blocks, x.size = x.blocks+1, x.size+int64(p.Last.TextSize)
}

// find returns the block that holds an offset below size.
func (x *index) find(offset int64) (placed, error) {
	from := &x.checkpoints[sort.Search(len(x.checkpoints), func(i int) bool { return x.checkpoints[i].block().start() > offset })-1]
	if len(x.page) == 0 || x.page[0].At != from.Last.At {
		x.page = append(x.page[:0], from.block())
	}
	if x.page[len(x.page)-1].end() <= offset {
		if err := x.readPage(from); err != nil {
			return placed{}, err
		}
	}
	i := sort.Search(len(x.page), func(i int) bool { return x.page[i].end() > offset })
	if i == len(x.page) {
		return placed{}, container.Fault(from.Last.At, container.ErrCorrupt, "the archive has changed while it was being read")
	}
	return x.page[i], nil
}

func (x *index) readPage(from *checkpoint) error {
	x.page = x.page[:1]
	end := x.page[0].end()
	for b, err := range from.Resume(x.src).Blocks {
		if err != nil {
			return err
		}
		if b.IsMetadata() {
			continue
		}
		x.page, end = append(x.page, placed{b, end - b.Offset}), end+int64(b.TextSize)
		if int64(len(x.page)) == x.stride || end >= x.size {
			break
		}
	}
	return nil
}
