package filter

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"flexz/internal/arena"
)

// A word is a kind of unsigned number: a byte, or 2, 4 or 8 of them in either order.
type word uint8

const (
	oneByte word = iota
	little16
	big16
	little32
	big32
	little64
	big64
	words
)

func (w word) size() int   { return 1 << ((w + 1) / 2) }
func (w word) isBig() bool { return w%2 == 0 }

// A layout says how records are rewritten. For each lag that is not 0, every word
// has the one that many before it taken away. A lag of one record leaves each
// field's change, the same lag again the change in that, and a grid's row length
// what the neighbours above do not explain. Then, if columns is over 1, the bytes
// are sorted by their place in a record of that length.
type layout struct {
	word    word
	lags    [2]int
	columns int
}

const (
	maxLag     = 1 << 16
	maxColumns = 1 << 12
	tileSize   = 1 << 20
	// bias keeps the high bytes of small differences the same whatever the sign.
	bias = 0x8080808080808080
)

// load returns the word at the start of b in the top bits, where it wraps as it
// would alone.
func (w word) load(b []byte) uint64 {
	var value uint64
	switch w {
	case oneByte:
		return uint64(b[0]) << 56
	case little16, big16:
		value = uint64(binary.BigEndian.Uint16(b)) << 48
	case little32, big32:
		value = uint64(binary.BigEndian.Uint32(b)) << 32
	default:
		value = binary.BigEndian.Uint64(b)
	}
	if w.isBig() {
		return value
	}
	return bits.ReverseBytes64(value) << ((64 - 8*w.size()) & 63)
}

// combine replaces each word from the lag-th on by its biased difference from
// the one lag before, or undoes that.
func (w word) combine(data []byte, lag int, undo bool) {
	size := w.size()
	gap, end := lag*size, len(data)/size*size
	if lag == 0 || gap >= end {
		return
	}
	// Differences are taken from the end, and undone from the start.
	at, step, sign, offset := end-size, -size, uint64(1<<64-1), uint64(bias)
	if undo {
		at, step, sign, offset = gap, size, 1, -offset
	}
	le, be := binary.LittleEndian, binary.BigEndian
	// Each loop stands by itself, as a choice inside it would halve its speed.
	switch w {
	case oneByte:
		for ; at >= gap && at < end; at += step {
			data[at] += data[at-gap]*byte(sign) + byte(offset)
		}
	case little16:
		for ; at >= gap && at < end; at += step {
			le.PutUint16(data[at:at+2], le.Uint16(data[at:at+2])+le.Uint16(data[at-gap:at-gap+2])*uint16(sign)+uint16(offset))
		}
	case big16:
		for ; at >= gap && at < end; at += step {
			be.PutUint16(data[at:at+2], be.Uint16(data[at:at+2])+be.Uint16(data[at-gap:at-gap+2])*uint16(sign)+uint16(offset))
		}
	case little32:
		for ; at >= gap && at < end; at += step {
			le.PutUint32(data[at:at+4], le.Uint32(data[at:at+4])+le.Uint32(data[at-gap:at-gap+4])*uint32(sign)+uint32(offset))
		}
	case big32:
		for ; at >= gap && at < end; at += step {
			be.PutUint32(data[at:at+4], be.Uint32(data[at:at+4])+be.Uint32(data[at-gap:at-gap+4])*uint32(sign)+uint32(offset))
		}
	case little64:
		for ; at >= gap && at < end; at += step {
			le.PutUint64(data[at:at+8], le.Uint64(data[at:at+8])+le.Uint64(data[at-gap:at-gap+8])*sign+offset)
		}
	default:
		for ; at >= gap && at < end; at += step {
			be.PutUint64(data[at:at+8], be.Uint64(data[at:at+8])+be.Uint64(data[at-gap:at-gap+8])*sign+offset)
		}
	}
}

// transpose sorts the whole records of data into columns, a tile's worth at a time,
// or undoes that.
func (f *Filter) transpose(data []byte, columns int, undo bool) {
	if columns < 2 {
		return
	}
	for tile := range slices.Chunk(data, tileSize/columns*columns) {
		rows := len(tile) / columns
		if rows == 0 {
			return
		}
		f.tile = arena.Sized(f.tile, rows*columns)
		src := f.tile[:copy(f.tile, tile)]
		for c := range columns {
			if undo {
				scatter(tile[c:], src[c*rows:][:rows], columns)
			} else {
				gather(tile[c*rows:][:rows], src[c:], columns)
			}
		}
	}
}

// Inlined, scatter and gather run out of registers and take nearly three times as long.
//
//go:noinline
func scatter(dst, column []byte, stride int) {
	for r, b := range column {
		dst[r*stride] = b
	}
}

//go:noinline
func gather(column, src []byte, stride int) {
	for r := range column {
		column[r] = src[r*stride]
	}
}

// decided is Plan.Decided within a part of size bytes.
func (l layout) decided(n, size int) int {
	if l.columns > 1 {
		// No record is whole before its byte in the tile's last column has come.
		tile := tileSize / l.columns * l.columns
		start := n / tile * tile
		if rows := min(tile, size-start) / l.columns; n-start < rows*l.columns {
			n = start + max(n-start-rows*(l.columns-1), 0)*l.columns
		}
	}
	return n - n%l.word.size()
}
