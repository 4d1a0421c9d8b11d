package utf16

import (
	"slices"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
)

// Scoring every unit is slow. So from a place where the score is at its best, a stream
// leaps ahead if the bytes where it would land are text too.
const (
	leapSize    = 512
	landingSize = 48
)

// A piece's text may pass its limit by extraUnits, and appendUTF8 writes a little ahead.
const (
	extraUnits = 32
	slack      = 3*extraUnits + 16
)

// A Stream is a piece.Stream of UTF-16. It ends where the units stop looking like text.
type Stream struct {
	place
	head       []byte // the byte of the last piece that completes the unit which the piece before began
	straddling [4]byte
}

// A place is all that a Stream carries from one piece to the next.
type place struct {
	order order
	score score
	unit  [2]byte
	held  int // bytes in unit
}

// Clone implements piece.Stream.
func (s *Stream) Clone(piece.Stream) piece.Stream { return &Stream{place: s.place} }

// Next implements piece.Stream.
func (s *Stream) Next(buffer *[]byte, src []byte, most int) (p piece.Piece) {
	s.head = src[:s.held]
	if s.held > 0 {
		s.unit[1], s.held = src[0], 0
		p.Straddling = appendUTF8(s.straddling[:0], s.unit[:], s.order)
	}
	s.score.sum, s.score.best = s.score.sum-s.score.best, 0 // so that neither overflows
	*buffer, p.Size = slices.Grow((*buffer)[:0], min(most, len(src)/2*3)+slack), len(s.head)
	// A unit gives up to three bytes, so each round takes what is sure to fit.
	for len(*buffer) < most && p.Size+2 <= len(src) && !p.Last {
		units := min((len(src)-p.Size)/2, (most-len(*buffer))/3+extraUnits)
		size := s.extent(src[p.Size:][:2*units])
		p.Last = s.score.over()
		if !p.Last && startsWithPair(src[p.Size+size-2:], s.order) {
			size += 2
		}
		*buffer = appendUTF8(*buffer, src[p.Size:][:size], s.order)
		p.Size += size
	}
	p.Text = *buffer
	if !p.Last && p.Size == len(src)-1 {
		s.unit[0], s.held = src[p.Size], 1
		p.Size++
	}
	return p
}

// extent returns how many bytes at the front of src are text: all its units, unless the score is over.
func (s *Stream) extent(src []byte) int {
	best, leapFrom := 0, 0
	for i := 0; i+2 <= len(src); {
		if i == best && i >= leapFrom && i+leapSize <= len(src) {
			if rises(src[i+leapSize-landingSize:i+leapSize], s.order) {
				i, best = i+leapSize, i+leapSize
				continue
			}
			leapFrom = i + landingSize
		}
		atBest := s.score.add(s.order.unit(src[i:]))
		i += 2
		if atBest {
			best = i
		} else if s.score.over() {
			return best
		}
	}
	return len(src) &^ 1
}

func rises(src []byte, o order) bool {
	var s score
	for ; len(src) >= 2; src = src[2:] {
		s.add(o.unit(src))
	}
	return s.sum > 0
}

// AppendSide implements piece.Stream.
func (s *Stream) AppendSide(dst []byte) []byte {
	dst = fields.AppendSection(append(dst, byte(s.order)), s.head)
	return fields.AppendSection(dst, s.unit[:s.held])
}
