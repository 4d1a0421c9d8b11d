package jpeg

import "math/bits"

// A scanWriter is the blockCoder that writes a scan's share of blocks.
type scanWriter struct {
	bitWriter
	scanState
	dc, ac [maxComponents]encoding
	// corrections has a bit in each byte. They follow the next symbol.
	corrections []byte
}

func (w *scanWriter) start(state scanState, out bitWriter) {
	w.bitWriter, w.scanState, w.corrections = out, state, w.corrections[:0]
	for i, m := range state.members {
		w.dc[i].build(m.dc)
		w.ac[i].build(m.ac)
	}
}

func (w *scanWriter) restart(number int) {
	w.endRun()
	n := -w.held & 7
	w.write(uint32(w.habits.pad(0, n)), n)
	w.put(0xFF)
	w.put(firstRestart + byte(number))
	w.lastDC = [maxComponents]int16{}
}

func (w *scanWriter) block(member int, b *block) {
	switch {
	case w.from > 0:
		w.band(b)
	case w.refines:
		w.write(uint32(b[0]>>w.shift(member, 0)&1), 1)
	default:
		dc := b[0] >> w.shift(member, 0)
		w.value(&w.dc[member], 0, int32(dc-w.lastDC[member]))
		w.lastDC[member] = dc
		if w.to > 0 {
			w.sequential(&w.ac[member], b)
		}
	}
}

// value writes the symbol for a value after fewer than 16 zeros, and the value's bits.
func (w *scanWriter) value(e *encoding, zeros int, value int32) {
	size := bits.Len32(uint32(abs(value)))
	if size > 15 {
		w.damaged = true
	}
	w.symbol(e, zeros<<4|size, uint32(value+value>>31), size)
}

func (w *scanWriter) sequential(e *encoding, b *block) {
	last := b.last()
	for k, zeros := 1, 0; k <= last; k++ {
		if b[k] == 0 {
			zeros++
			continue
		}
		for ; zeros > 15; zeros -= 16 {
			w.symbol(e, sixteenZeros, 0, 0)
		}
		w.value(e, zeros, int32(b[k]))
		zeros = 0
	}
	if last < blockSize-1 {
		w.symbol(e, endOfBlock, 0, 0)
	}
}

func (w *scanWriter) band(b *block) {
	// A coefficient is new if this scan is the first to make it other than zero.
	var magnitudes [blockSize]int32
	lastNew := w.from - 1
	for k := w.from; k <= w.to; k++ {
		magnitudes[k] = abs(int32(b[k])) >> w.shift(0, k)
		if magnitudes[k] == 1 || magnitudes[k] > 1 && !w.refines {
			lastNew = k
		}
	}
	if w.run > 0 && (lastNew >= w.from || w.run == maxRun || w.habits.breaksRun(false, len(w.corrections))) {
		w.endRun()
	}
	for k, zeros := w.from, 0; k <= w.to; k++ {
		switch m := magnitudes[k]; {
		case m == 0:
			if zeros++; zeros == 16 && k < lastNew {
				w.symbol(&w.ac[0], sixteenZeros, 0, 0)
				w.correct()
				zeros = 0
			}
		case m > 1 && w.refines:
			w.corrections = append(w.corrections, byte(m&1))
		default:
			w.value(&w.ac[0], zeros, m*int32(b[k]>>15|1))
			w.correct()
			zeros = 0
		}
	}
	if lastNew < w.to {
		w.run++
	}
	if len(w.corrections) > maxCorrections {
		w.damaged, w.corrections = true, w.corrections[:0]
	}
}

// endRun writes the symbol that ends the bands of a run of blocks, if there is one.
func (w *scanWriter) endRun() {
	if w.run > 0 {
		size := bits.Len(uint(w.run)) - 1
		w.symbol(&w.ac[0], size<<4, uint32(w.run), size)
		w.correct()
		w.run = 0
	}
}

func (w *scanWriter) correct() {
	for _, bit := range w.corrections {
		w.write(uint32(bit), 1)
	}
	w.corrections = w.corrections[:0]
}
