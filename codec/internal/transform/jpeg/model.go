package jpeg

import (
	"slices"
	"unsafe"

	"flexz/codec/internal/rangecoder"
)

// A memo is what later blocks know of a block.
type memo struct {
	// Of each coefficient, or for DC of its prediction's error. The last of each stands for any outside the block.
	magnitudes [blockSize + 1]uint16
	signs      [blockSize + 1]int8 // times the magnitude's bit length, up to 4

	last, count int32 // of the AC coefficients that are not zero
	// The cosine transform, in one dimension, of the samples along two of its edges.
	bottom, right [8]int32
}

// A neighbourhood is the blocks that predict one. before is at its place in the plane before.
type neighbourhood struct{ above, left, aboveLeft, aboveRight, before *memo }

// A model codes a picture's blocks. It does so in both directions, so that those cannot drift apart.
type model struct {
	mixer
	picture *picture
	damaged bool

	// Each plane has a ring of rows of memos: a row of MCUs, and the row above. A blank lies at each end of a row.
	rings   [maxComponents][]memo
	memos   []memo
	blank   memo
	colours [3]colourWeights // the fourth plane shares the third's
	weights
}

const modelMemory = unsafe.Sizeof(model{}) + 2*(maxRow+8*maxComponents)*unsafe.Sizeof(memo{})

func ringSize(pl *plane) int { return (pl.width + 2) * (pl.down + 1) }

func (m *model) start(p *picture, coder *rangecoder.Coder) {
	buildTables()
	memos := m.memos[:0]
	for i := range p.planes {
		memos = append(memos, make([]memo, ringSize(&p.planes[i]))...)
	}
	*m = model{mixer: mixer{coder: coder}, picture: p, memos: memos}
	for i := range p.planes {
		size := ringSize(&p.planes[i])
		m.rings[i], memos = slices.Clip(memos[:size]), memos[size:]
	}
}

// memoRow returns row y of a plane's blocks, from the blank on their left.
func (m *model) memoRow(plane, y int) []memo {
	pl := &m.picture.planes[plane]
	return m.rings[plane][(y+1)%(pl.down+1)*(pl.width+2):]
}

// codeRow codes the piece's blocks in a row of MCUs, plane by plane.
func (m *model) codeRow(row int) {
	planes := m.picture.planes
	from, to := m.picture.columns(row)
	for i := range planes {
		pl, earlier := &planes[i], &planes[max(i-1, 0)]
		for y := range pl.down {
			here, above := m.memoRow(i, row*pl.down+y), m.memoRow(i, row*pl.down+y-1)
			before := m.memoRow(max(i-1, 0), row*earlier.down+y*earlier.down/pl.down)
			clear(here[:pl.width+2])
			for x := from * pl.across; x < to*pl.across; x++ {
				n := neighbourhood{above: &above[x+1], left: &here[x], aboveLeft: &above[x], aboveRight: &above[x+2], before: &m.blank}
				if i > 0 {
					n.before = &before[1+x*earlier.across/pl.across]
				}
				c := blockModel{model: m, colour: &m.colours[min(i, 2)], plane: pl, neighbourhood: n, here: &here[x+1]}
				c.code(&pl.blocks[y*pl.width+x])
			}
		}
	}
}
