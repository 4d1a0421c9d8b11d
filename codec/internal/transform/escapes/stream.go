package escapes

import (
	"slices"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
)

// A Stream is a piece.Stream of base64 with escapes. It ends at any other character, or
// where one is spelled in a second way.
type Stream struct {
	place

	// Of the last piece.
	head, tail []byte // its parts of the escapes that its edges cut
	straddling [1]byte
}

// A place is all that a Stream carries from one piece to the next.
type place struct {
	spellings spellings
	escape    [maxEscape]byte
	held      int // bytes in escape
}

// Clone implements piece.Stream.
func (s *Stream) Clone(piece.Stream) piece.Stream { return &Stream{place: s.place} }

// Next implements piece.Stream.
func (s *Stream) Next(buffer *[]byte, src []byte, most int) (p piece.Piece) {
	text, i := slices.Grow((*buffer)[:0], min(most, len(src))), 0
	s.head, s.tail = nil, nil
	if s.held > 0 {
		joined := s.held + copy(s.escape[s.held:], src)
		switch c, size := s.spellings.read(s.escape[:joined]); {
		case size > 0:
			s.straddling[0] = c
			p.Straddling, i, s.held = s.straddling[:], size-s.held, 0
		case joined < maxEscape:
			i, s.held = len(src), joined
		default:
			p.Last = true
		}
		s.head = src[:i]
	}
	for i < len(src) && len(text) < most && !p.Last {
		from := i
		for end := min(len(src), i+most-len(text)); i < end && classes[src[i]] == plain; {
			i++
		}
		if i > from {
			text = append(text, src[from:i]...)
			continue
		}
		switch c, size := s.spellings.read(src[i:]); {
		case size > 0:
			text, i = append(text, c), i+size
		case classes[src[i]] == opener && len(src)-i < maxEscape:
			s.held, s.tail, i = copy(s.escape[:], src[i:]), src[i:], len(src)
		default:
			p.Last = true
		}
	}
	*buffer, p.Text, p.Size = text, text, i
	return p
}

// AppendSide implements piece.Stream.
func (s *Stream) AppendSide(dst []byte) []byte {
	dst = fields.AppendSection(fields.AppendSection(dst, s.head), s.tail)
	for i, known := range s.spellings {
		if len(known) > 1 {
			dst = fields.AppendSection(append(dst, escapable[i]), []byte(known))
		}
	}
	return dst
}
