package radix

import (
	"bytes"
	"slices"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
)

const (
	maxRuns = 1 << 16 // bytes of side information that end a piece early, which bounds its memory
	// A blank after a longer line starts something else, such as the comment of a key.
	maxSpacedWidth = 256
)

// A Stream is a piece.Stream of digits. It ends before any padding.
type Stream struct {
	place

	// Of the last piece.
	head       []byte // the digits that complete the group which the piece before began
	carried    int    // how many digits of group are from earlier pieces
	layout     layout
	straddling [maxGroupBytes]byte
}

// A place is all that a Stream carries from one piece to the next.
type place struct {
	alphabet         *alphabet
	group            [maxGroupDigits]byte
	held             int // digits in group
	lines            lines
	inBreak, escaped bool // the last piece ended within a line break, and after its backslash
	// The pieces of a stream that is passedOver stay as they are. unless is asked about the first one's text.
	passedOver bool
	unless     func(text []byte) bool
}

func newStream(a *alphabet, width int) *Stream {
	return &Stream{place: place{alphabet: a, lines: lines{width: int64(width)}}}
}

// Clone implements piece.Stream.
func (s *Stream) Clone(piece.Stream) piece.Stream { return &Stream{place: s.place} }

// Next implements piece.Stream.
func (s *Stream) Next(buffer *[]byte, src []byte, most int) (p piece.Piece) {
	// Where the piece ends must not depend on the buffer's capacity, which earlier texts set.
	room := min(most, maxGroupBytes*len(src)) + s.alphabet.groupBytes
	text := slices.Grow((*buffer)[:0], room)
	s.head, s.carried, s.layout = s.head[:0], s.held, layout{runs: s.layout.runs[:0]}
	i := 0
	if s.inBreak {
		i = s.takeBreak(src, 0, s.alphabet.blankSize(src, s.escaped))
	}
	for lineStart := i; i < len(src) && len(text) < most && len(s.layout.runs) < maxRuns && !p.Last; {
		from, a := i, s.alphabet
		if s.held == 0 {
			written, read := a.decode(text[len(text):room], src[i:])
			text, i = text[:len(text)+written], i+read
		}
		for ; i < len(src) && len(text) < most && s.held < a.groupDigits && a.has(src[i]); i++ {
			s.group[s.held] = src[i]
			s.held++
		}
		s.lines.column += int64(i - from)
		switch {
		case s.held == a.groupDigits:
			var decoded [maxGroupBytes]byte
			switch size, _ := a.decode(decoded[:], s.group[:s.held]); {
			case size == 0: // not all digits of ASCII85 make a group
				s.held, i, p.Last = s.held-1, i-1, true
			case s.carried > 0:
				s.head, s.straddling = append(s.head, s.group[s.carried:s.held]...), decoded
				p.Straddling, s.held, s.carried = s.straddling[:size], 0, 0
			default:
				text, s.held = append(text, decoded[:size]...), 0
			}
		case i == len(src), len(text) >= most:
		case a == standard && turnsOutURLSafe(src, i):
			s.alphabet = urlSafe
		default:
			size := s.judgeBreak(src[i:])
			i += s.takeBreak(src[i:], i-lineStart, size)
			lineStart, p.Last = i, size == 0
		}
	}
	if p.Last && s.carried == 0 && s.held >= 2 {
		text = s.flushShortGroup(text)
	}
	if s.unless != nil {
		s.passedOver, s.unless = !s.unless(text), nil
	}
	*buffer, p.Text, p.Size = text, text, i
	return p
}

// flushShortGroup appends the bytes of the digits that are held, if those bytes give them back.
func (s *Stream) flushShortGroup(text []byte) []byte {
	a, group := s.alphabet, s.group
	for i := s.held; i < a.groupDigits; i++ {
		group[i] = 'u' // ASCII85 must round up, and base64 may
	}
	var decoded [maxGroupBytes]byte
	a.decode(decoded[:], group[:a.groupDigits])
	if a.encode(group[:], decoded[:s.held-1]); bytes.Equal(group[:s.held], s.group[:s.held]) {
		text, s.held = append(text, decoded[:s.held-1]...), 0
	}
	return text
}

// turnsOutURLSafe reports whether src[i] is the first digit to tell the alphabets apart.
// Two dashes are rather the boundary that follows in PEM and MIME.
func turnsOutURLSafe(src []byte, i int) bool {
	return urlSafe.has(src[i]) && !bytes.HasPrefix(src[i:], []byte("--")) &&
		bytes.IndexByte(src[:i], '+') < 0 && bytes.IndexByte(src[:i], '/') < 0
}

// judgeBreak returns the size of the line break at the front of src, or 0 if the stream ends there.
func (s *Stream) judgeBreak(src []byte) int {
	size := s.alphabet.blankSize(src, false)
	switch {
	case size == 0, size < len(src) && !s.alphabet.has(src[size]):
		return 0
	case s.alphabet == ascii85: // whose lines may be ragged, and which words soon overflow
		return size
	case s.lines.column > maxSpacedWidth && (src[0] == ' ' || src[0] == '\t'):
		return 0
	}
	if goesOn := s.lines.next(size, s.held == 0); !goesOn {
		return 0
	}
	return size
}

// takeBreak notes a line of width digits, and size bytes of src after it. It returns size.
func (s *Stream) takeBreak(src []byte, width, size int) int {
	if size > 0 {
		s.layout.add(width, src[:size])
	}
	s.inBreak = size == len(src)
	s.escaped = s.inBreak && src[size-1] == '\\'
	return size
}

// AppendSide implements piece.Stream.
func (s *Stream) AppendSide(dst []byte) []byte {
	if s.passedOver {
		return dst
	}
	dst = fields.AppendSection(append(dst, s.alphabet.number), s.head)
	dst = fields.AppendSection(dst, s.group[s.carried:s.held])
	return s.layout.appendRun(append(dst, s.layout.runs...))
}
