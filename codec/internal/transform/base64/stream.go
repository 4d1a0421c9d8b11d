package base64

import (
	"bytes"
	"slices"
	"strings"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
)

const (
	notDigit = 0xFF
	maxRuns  = 1 << 16 // bytes of side information that end a piece early, which bounds its memory
)

// values has each byte's value as a digit of each alphabet.
var values = func() (v [2][256]byte) {
	const shared = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
	for a, digits := range [...]string{standard: shared + "+/", urlSafe: shared + "-_"} {
		for c := range v[a] {
			v[a][c] = byte(strings.IndexByte(digits, byte(c))) // -1 is notDigit
		}
	}
	return v
}()

// A Stream is a piece.Stream of base64. It ends before any padding.
type Stream struct {
	place

	// Of the last piece.
	head       []byte // the digits that complete the group which the piece before began
	carried    int    // how many digits of group are from earlier pieces
	layout     layout
	straddling [groupBytes]byte
}

// A place is all that a Stream carries from one piece to the next.
type place struct {
	alphabet         alphabet
	group            [groupDigits]byte
	held             int // digits in group
	lines            lines
	inBreak, escaped bool // the last piece ended within a line break, and after its backslash
}

// Clone implements piece.Stream.
func (s *Stream) Clone(piece.Stream) piece.Stream { return &Stream{place: s.place} }

// Next implements piece.Stream.
func (s *Stream) Next(buffer *[]byte, src []byte, most int) (p piece.Piece) {
	// Where the piece ends must not depend on the buffer's capacity, which earlier texts set.
	room := min(most, len(src)) + groupBytes
	text := slices.Grow((*buffer)[:0], room+groupBytes)
	s.head, s.carried, s.layout = s.head[:0], s.held, layout{runs: s.layout.runs[:0]}
	i := 0
	if s.inBreak {
		i = s.takeBreak(src, 0, blankSize(src, s.escaped))
	}
	for lineStart := i; i < len(src) && len(text) < most && len(s.layout.runs) < maxRuns && !p.Last; {
		from := i
		if s.held == 0 {
			groups := decodeGroups(text[len(text):room], src[i:], &values[s.alphabet])
			text, i = text[:len(text)+groups*groupBytes], i+groups*groupDigits
		}
		for ; i < len(src) && s.held < groupDigits && values[s.alphabet][src[i]] != notDigit; i++ {
			s.group[s.held] = src[i]
			s.held++
		}
		s.lines.column += int64(i - from)
		switch {
		case s.held == groupDigits && s.carried > 0:
			s.head = append(s.head, s.group[s.carried:]...)
			decodeGroups(s.straddling[:], s.group[:], &values[s.alphabet])
			p.Straddling, s.held, s.carried = s.straddling[:], 0, 0
		case s.held == groupDigits:
			text = s.flushGroup(text)
		case i == len(src):
		case s.alphabet == standard && turnsOutURLSafe(src, i):
			s.alphabet = urlSafe
		default:
			size := s.judgeBreak(src[i:])
			i += s.takeBreak(src[i:], i-lineStart, size)
			lineStart, p.Last = i, size == 0
		}
	}
	if p.Last && s.endsCleanly() {
		text = s.flushGroup(text)
	}
	*buffer, p.Text, p.Size = text, text, i
	return p
}

// decodeGroups decodes whole groups until one has a byte that is no digit, or dst is full.
func decodeGroups(dst, src []byte, values *[256]byte) (groups int) {
	for ; len(src) >= groupDigits && len(dst) >= groupBytes; groups++ {
		a, b, c, d := values[src[0]], values[src[1]], values[src[2]], values[src[3]]
		if a|b|c|d == notDigit {
			break
		}
		dst[0], dst[1], dst[2] = a<<2|b>>4, b<<4|c>>2, c<<6|d
		src, dst = src[groupDigits:], dst[groupBytes:]
	}
	return groups
}

// flushGroup appends the bytes of the two to four digits that are held.
func (s *Stream) flushGroup(text []byte) []byte {
	var decoded [groupBytes]byte
	copy(s.group[s.held:], "AA") // zeros
	decodeGroups(decoded[:], s.group[:], &values[s.alphabet])
	text = append(text, decoded[:s.held-1]...)
	s.held = 0
	return text
}

// endsCleanly reports whether the digits held are a short group whose spare bits are zero.
func (s *Stream) endsCleanly() bool {
	return s.carried == 0 && s.held >= 2 && values[s.alphabet][s.group[s.held-1]]<<(2*s.held) == 0
}

// turnsOutURLSafe reports whether src[i] is the first digit to tell the alphabets apart.
// Two dashes are rather the boundary that follows in PEM and MIME.
func turnsOutURLSafe(src []byte, i int) bool {
	return values[urlSafe][src[i]] != notDigit && !bytes.HasPrefix(src[i:], []byte("--")) &&
		bytes.IndexByte(src[:i], '+') < 0 && bytes.IndexByte(src[:i], '/') < 0
}

// judgeBreak returns the size of the line break at the front of src, or 0 if the stream ends there.
func (s *Stream) judgeBreak(src []byte) int {
	size := breakSize(src)
	if size == 0 || size < len(src) && values[s.alphabet][src[size]] == notDigit {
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
	dst = fields.AppendSection(append(dst, byte(s.alphabet)), s.head)
	dst = fields.AppendSection(dst, s.group[s.carried:s.held])
	return s.layout.appendRun(append(dst, s.layout.runs...))
}
