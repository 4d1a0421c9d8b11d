package jpeg

import "slices"

// A block is the coefficients of 8 by 8 samples, in zigzag order, without the low bits that the piece has no scan for.
type block [blockSize]int16

// A plane is a window on one component's blocks: those of the present row of MCUs.
type plane struct {
	component
	width  int // in blocks, with those that only fill up MCUs
	blocks []block
	// What a scan of this component alone covers.
	ownWidth, ownHeight int
	// For each coefficient: the lowest bit that the piece has, or noScan; and what 1 in a block stands for.
	lowBit [blockSize]int
	steps  [blockSize]int32
}

const noScan = -1

// A picture is the shape of a piece's frame. All its scans are read or written side by
// side, a row of MCUs at a time, so a progressive one needs no more memory than any other.
type picture struct {
	planes      []plane
	planeOf     [maxComponents]int // by component
	across      int                // MCUs in a row
	first, stop int                // the piece's MCUs
	blocks      []block
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// shape lays out the planes for h's scans, and returns how many MCUs there are. It is 0
// if the scans do not fit together, or the rows are too long.
func (p *picture) shape(h *header) (mcus int) {
	mostAcross, mostDown := 1, 1
	for _, c := range h.components {
		mostAcross, mostDown = max(mostAcross, c.across), max(mostDown, c.down)
	}
	p.planes, p.across = p.planes[:0], ceilDiv(h.width, 8*mostAcross)
	rows := ceilDiv(h.height, 8*mostDown)
	for i, c := range h.components {
		isMember := func(m member) bool { return m.component == i }
		if !slices.ContainsFunc(h.scans, func(s scan) bool { return slices.ContainsFunc(s.members, isMember) }) {
			continue
		}
		pl := plane{component: c, ownWidth: ceilDiv(h.width*c.across, 8*mostAcross), ownHeight: ceilDiv(h.height*c.down, 8*mostDown)}
		for k := range pl.lowBit {
			pl.lowBit[k] = noScan
		}
		p.planeOf[i], p.planes = len(p.planes), append(p.planes, pl)
	}
	if len(p.planes) == 1 { // each block is then an MCU
		pl := &p.planes[0]
		pl.across, pl.down, p.across, rows = 1, 1, pl.ownWidth, pl.ownHeight
	}
	if !p.takeScans(h) || p.rowSize() > maxRow {
		return 0
	}
	p.blocks = slices.Grow(p.blocks[:0], p.rowSize())[:p.rowSize()]
	free := p.blocks
	for i := range p.planes {
		pl := &p.planes[i]
		pl.width = p.across * pl.across
		pl.blocks, free = free[:pl.width*pl.down], free[pl.width*pl.down:]
	}
	return p.across * rows
}

// takeScans reports whether each scan brings just the bits that come next.
func (p *picture) takeScans(h *header) bool {
	for _, s := range h.scans {
		earlier := noScan
		if s.refines {
			earlier = s.lowBit + 1
		}
		for _, m := range s.members {
			pl := &p.planes[p.planeOf[m.component]]
			for k := s.from; k <= s.to; k++ {
				if pl.lowBit[k] != earlier {
					return false
				}
				pl.lowBit[k], pl.steps[k] = s.lowBit, min(max(int32(h.steps[pl.quantiser][k]), 1)<<s.lowBit, maxStep)
			}
		}
	}
	return true
}

// rowSize returns the blocks in a row of MCUs.
func (p *picture) rowSize() (blocks int) {
	for i := range p.planes {
		blocks += p.across * p.planes[i].across * p.planes[i].down
	}
	return blocks
}

// isWithinWork reports whether a piece of size bytes has blocks, and not too many in its scans.
// That holds the time to the size, whatever the frame claims.
func (p *picture) isWithinWork(h *header, size int) bool {
	work, mcus := int64(0), int64(max(p.stop-p.first, p.across))
	for _, s := range h.scans {
		for _, m := range s.members {
			pl := &p.planes[p.planeOf[m.component]]
			work += mcus * int64(pl.across*pl.down)
		}
	}
	return p.first < p.stop && work <= maxWork*int64(size)
}

// rows yields each row of MCUs that the piece has any of, with blocks that are all zero.
func (p *picture) rows(yield func(row int) bool) {
	for row := p.first / p.across; row*p.across < p.stop; row++ {
		if clear(p.blocks); !yield(row) {
			return
		}
	}
}

// columns returns the piece's MCUs in a row.
func (p *picture) columns(row int) (from, to int) {
	return max(p.first-row*p.across, 0), min(p.stop-row*p.across, p.across)
}

// A blockCoder reads or writes a scan.
type blockCoder interface {
	// restart is called between two intervals, with the number of the marker there.
	restart(number int)
	block(member int, b *block)
}

// walk passes a scan's blocks in a row of MCUs to c, in the scan's order.
func (p *picture) walk(s *scan, row int, c blockCoder) {
	if len(s.members) > 1 || len(p.planes) == 1 {
		for from, to := p.columns(row); from < to; from++ {
			p.walkMCU(s, row*p.across+from, c)
		}
		return
	}
	pl := &p.planes[p.planeOf[s.members[0].component]]
	for y := range min(pl.down, pl.ownHeight-row*pl.down) {
		for x := range pl.ownWidth {
			s.restartBefore((row*pl.down+y)*pl.ownWidth+x, c)
			c.block(0, &pl.blocks[y*pl.width+x])
		}
	}
}

func (p *picture) walkMCU(s *scan, mcu int, c blockCoder) {
	s.restartBefore(mcu, c)
	column := mcu % p.across
	for i, m := range s.members {
		pl := &p.planes[p.planeOf[m.component]]
		for y := range pl.down {
			for x := range pl.across {
				c.block(i, &pl.blocks[y*pl.width+column*pl.across+x])
			}
		}
	}
}

func (s *scan) restartBefore(mcu int, c blockCoder) {
	if s.interval > 0 && mcu > 0 && mcu%s.interval == 0 {
		c.restart((mcu/s.interval - 1) % 8)
	}
}
