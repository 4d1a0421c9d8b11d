package utf16

import (
	"encoding/binary"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"flexz/codec/internal/transform/internal/fields"
	"flexz/codec/internal/transform/piece"
)

// A Stream is a piece.Stream of UTF-16. It ends where the units stop looking like text.
type Stream struct {
	place
	buffer     *[]byte
	head       []byte // the last piece's byte that completes the unit before it
	straddling [3]byte
}

// A place is all that a Stream carries from one piece to the next.
type place struct {
	order order
	score score
	unit  [2]byte
	held  int // bytes in unit
}

// SetBuffer tells s where to keep its pieces' text. It must be called before Next.
func (s *Stream) SetBuffer(buffer *[]byte) { s.buffer = buffer }

// Clone implements piece.Stream.
func (s *Stream) Clone() piece.Stream { return &Stream{place: s.place} }

// Next implements piece.Stream.
func (s *Stream) Next(src []byte, most int) (p piece.Piece) {
	s.head = src[:s.held]
	if s.held > 0 {
		s.unit[1], s.held = src[0], 0
		p.Straddling = appendUnit(s.straddling[:0], s.order.unit(s.unit[:]))
	}
	s.score.sum, s.score.best = s.score.sum-s.score.best, 0 // so that neither overflows
	text := slices.Grow((*s.buffer)[:0], min(most, len(src)/2*3)+utf8.UTFMax)
	p.Text, p.Size = s.convert(text, src[len(s.head):], most)
	p.Size += len(s.head)
	p.Last = s.score.over()
	if !p.Last && p.Size == len(src)-1 {
		s.unit[0], s.held = src[p.Size], 1
		p.Size++
	}
	*s.buffer = p.Text
	return p
}

// convert appends the front of src in UTF-8, and returns how many bytes it took.
func (s *Stream) convert(text, src []byte, most int) ([]byte, int) {
	i, bestSize, bestText := 0, 0, 0
	for i+2 <= len(src) && len(text) < most {
		if i+8 <= len(src) && s.score.word == 0 && s.score.sum == s.score.best {
			if four, ok := fourPrintable(src[i:], s.order); ok {
				text, i = binary.LittleEndian.AppendUint32(text, four), i+8
				bestSize, bestText = i, len(text)
				continue
			}
		}
		u := s.order.unit(src[i:])
		if i += 2; u&0xFC00 == 0xD800 && i+2 <= len(src) && s.order.unit(src[i:])&0xFC00 == 0xDC00 {
			text = utf8.AppendRune(text, utf16.DecodeRune(rune(u), rune(s.order.unit(src[i:]))))
			i += 2
		} else {
			text = appendUnit(text, u)
		}
		if atBest := s.score.add(u); atBest {
			bestSize, bestText = i, len(text)
		} else if s.score.over() {
			return text[:bestText], bestSize
		}
	}
	return text, i
}

// fourPrintable packs four units into bytes, if all are from 0x20 to 0x7F.
func fourPrintable(src []byte, o order) (four uint32, ok bool) {
	const ones = 0x0001000100010001
	v := binary.LittleEndian.Uint64(src)
	if o == bigEndian {
		v = v>>8 | v<<56
	}
	ok = (v|(v-0x20*ones))&(0xFF80*ones) == 0
	v = (v | v>>8) & 0x0000FFFF0000FFFF
	return uint32(v | v>>16), ok
}

// AppendRecipe implements piece.Stream.
func (s *Stream) AppendRecipe(dst []byte) ([]byte, bool) {
	dst = fields.AppendString(append(dst, byte(s.order)), s.head)
	return fields.AppendString(dst, s.unit[:s.held]), true
}
