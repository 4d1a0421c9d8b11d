package jpeg

// A scanReader is the blockCoder that adds a scan's bits to blocks.
type scanReader struct {
	bitReader
	scanState
	dc, ac [maxComponents]decoding
	// left is how many blocks the run has yet to cover, and corrections how many bits it has had.
	left, corrections int
}

// A scanState is what a reader and a writer both keep.
type scanState struct {
	*scan
	habits *habits
	lowBit [maxComponents]*[blockSize]int // of each member's plane
	lastDC [maxComponents]int16
	// run counts the blocks, up to the last one, that end early by one symbol.
	run int
}

func newScanState(s *scan, p *picture, h *habits) scanState {
	state := scanState{scan: s, habits: h}
	for i, m := range s.members {
		state.lowBit[i] = &p.planes[p.planeOf[m.component]].lowBit
	}
	return state
}

// shift returns where the scan's lowest bit lies in a member's coefficient k.
func (s *scanState) shift(member, k int) int { return (s.scan.lowBit - s.lowBit[member][k]) & 15 }

func (r *scanReader) start(state scanState, src []byte, at position) {
	r.bitReader, r.scanState, r.left = readerAt(src, at), state, 0
	for i, m := range state.members {
		r.dc[i].build(m.dc)
		r.ac[i].build(m.ac)
	}
}

func (r *scanReader) restart(number int) {
	if n := r.held & 7; !r.failed() {
		r.habits.pad(r.read(n), n)
		r.marker(firstRestart + byte(number))
	}
	r.lastDC, r.run, r.left = [maxComponents]int16{}, 0, 0
}

func (r *scanReader) block(member int, b *block) {
	switch {
	case r.failed():
	case r.from > 0:
		r.band(b)
	case r.refines:
		b[0] |= int16(r.read(1)) << r.shift(member, 0)
	default:
		_, size := r.symbol(&r.dc[member])
		r.lastDC[member] += r.value(size)
		b[0] = r.lastDC[member] << r.shift(member, 0)
		if r.to > 0 {
			r.sequential(&r.ac[member], b)
		}
	}
}

// sequential reads the AC coefficients of a frame that is not progressive.
func (r *scanReader) sequential(d *decoding, b *block) {
	for k := 1; k < blockSize; k++ {
		zeros, size := r.symbol(d)
		if size == 0 && zeros < 15 {
			return
		}
		if k += zeros; k >= blockSize {
			r.invalid = r.held >= 0
			return
		}
		b[k] = r.value(size)
	}
}

// band reads a progressive scan's AC coefficients.
func (r *scanReader) band(b *block) {
	k, breaks := r.from, false
	before, waiting := r.run, r.corrections
	for ; k <= r.to && r.left == 0; k++ {
		zeros, size := r.symbol(&r.ac[0])
		if r.run, r.corrections = 0, 0; size == 0 && zeros < 15 {
			r.left, breaks = 1<<zeros+r.read(zeros), true
			break
		}
		value := r.value(size)
		if k = r.pass(b, k, zeros); k > r.to {
			r.invalid = true
			return
		}
		b[k], r.corrections = value<<r.shift(0, k), 0
	}
	if r.left == 0 {
		return
	}
	if k == r.from && 0 < before && before < maxRun {
		r.habits.breaksRun(breaks, waiting)
	}
	r.pass(b, k, blockSize)
	r.left, r.run = r.left-1, r.run+1
}

// pass goes from k over so many zeros, and returns the place of the next zero. It reads a
// correction for each coefficient on the way that an earlier scan has made other than zero.
func (r *scanReader) pass(b *block, k, zeros int) int {
	if !r.refines {
		return k + zeros
	}
	for ; k <= r.to; k++ {
		if b[k] != 0 {
			b[k] += (b[k]>>15 | 1) * int16(r.read(1)) << r.shift(0, k)
			r.corrections++
		} else if zeros--; zeros < 0 {
			break
		}
	}
	return k
}
