package chosen

import "flexz/codec/internal/pathmodel"

// A context is something about the text so far that may predict its next byte.
type context uint8

// The contexts, by their numbers in a payload.
const (
	order1 context = iota
	order2
	order3
	order4
	order5
	order6
	order8
	order12
	thisWord
	twoWords
	skippedWord
	fieldAbove
	fieldSoFar
	lineShape
	skipOne
	skipMiddle
	fourBack
	recordsAbove
	recordAndLast
	aroundAbove
	matchByte
	followers1
	followers2
	order0
	opcodes
	lineAbove
	alignedWord
	// Only the byte model has the rest.
	classes
	columnAndLast
	allContexts

	pathContexts = classes
)

const maxFields = 32

// A contextState keeps up what the contexts are made from.
type contextState struct {
	text []byte
	pos  int
	pathmodel.Tail
	older       uint64 // the eight bytes before the recent ones
	earlierWord uint64
	classes     uint64 // of the last bytes, with each run of one class counted once

	// Lines are cut into fields at commas and the like.
	field, lineStart, lastLineStart int
	starts, startsAbove             [maxFields]int32
	fieldHash                       uint64
	lead, leadAbove                 uint64 // a line's indent, and its first other byte

	// A record's length is a distance at which some byte value keeps recurring.
	record, proposed int
	seenAt           [256][3]int32

	after1 [256]uint32
	after2 [1 << 16]uint16
}

var isSeparator = [256]bool{',': true, ';': true, '\t': true, '|': true, ':': true, '=': true}

// classOf has one value for the small letters, one for the capitals and one for the digits.
// Any other byte of ASCII is a class of its own.
var classOf = func() (table [256]byte) {
	for b := range table {
		table[b] = byte(b)
		for _, class := range [...][2]int{{'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {0x80, 0xFF}} {
			if class[0] <= b && b <= class[1] {
				table[b] = byte(class[0])
			}
		}
	}
	return table
}()

func (s *contextState) reset(text []byte) { *s = contextState{text: text, record: 1} }

func (s *contextState) back(distance int) uint64 {
	if at := s.pos - distance; at >= 0 && distance > 0 {
		return uint64(s.text[at])
	}
	return 0
}

// phase is the high half of the last byte, and the place in a word of four bytes.
func (s *contextState) phase() uint16 { return uint16(s.Recent&0xF0>>2) | uint16(s.pos&3) }

func (s *contextState) advanceTail(b byte) {
	s.older = s.older<<8 | s.Recent>>56
	lastWord := s.LastWord
	s.Tail = s.Plus(b)
	if s.LastWord != lastWord {
		s.earlierWord = lastWord
	}
}

// advance takes in text[pos].
func (s *contextState) advance() {
	b := s.text[s.pos]
	s.after1[byte(s.Recent)] = s.after1[byte(s.Recent)]<<8 | uint32(b)
	s.after2[uint16(s.Recent)] = s.after2[uint16(s.Recent)]<<8 | uint16(b)

	at := &s.seenAt[b]
	if d := int32(s.pos) - at[0]; d > 2 && d == at[0]-at[1] && d == at[1]-at[2] {
		if int(d) == s.proposed {
			s.record = int(d)
		}
		s.proposed = int(d)
	}
	at[0], at[1], at[2] = int32(s.pos), at[0], at[1]

	s.pos++
	s.advanceTail(b)
	s.classes = s.classes<<(8*flag(byte(s.classes) != classOf[b])) | uint64(classOf[b])
	s.fieldHash = (s.fieldHash + uint64(b) + 1) * pathmodel.HashFactor
	if s.lead&0xFF == 0 {
		s.lead += 1 << 8
		if b > ' ' {
			s.lead |= uint64(b)
		}
	}
	switch {
	case b == '\n':
		s.startsAbove, s.lastLineStart, s.leadAbove = s.starts, s.lineStart, s.lead
		s.field, s.lineStart, s.starts[0], s.fieldHash, s.lead = 0, s.pos, int32(s.pos), 0, 0
	case isSeparator[b]:
		s.field, s.fieldHash = min(s.field+1, maxFields-1), 0
		s.starts[s.field] = int32(s.pos)
	}
}

// hashesAfter appends the hashes that some contexts would have after one more byte. It leaves
// out all but the orders and the words, whose values are the least likely to be in the cache.
func (s *contextState) hashesAfter(hashes []uint64, b byte, contexts []context) []uint64 {
	tail, older, earlierWord := s.Tail, s.older, s.earlierWord
	s.advanceTail(b)
	for _, c := range contexts {
		if c <= skippedWord {
			hashes = append(hashes, s.hash(c, nil))
		}
	}
	s.Tail, s.older, s.earlierWord = tail, older, earlierWord
	return hashes
}

func (s *contextState) hash(c context, r *match) uint64 {
	var v uint64
	switch c {
	case order1:
		v = s.Recent & 0xFF
	case order2:
		v = s.Recent & 0xFFFF
	case order3:
		v = s.Recent << 40
	case order4:
		v = s.Recent << 32
	case order5:
		v = s.Recent << 24
	case order6:
		v = s.Recent << 16
	case order8:
		v = s.Recent
	case order12:
		v = pathmodel.Hash(s.Recent) + s.older<<32
	case thisWord:
		v = s.Word + s.Recent<<56
	case twoWords:
		v = s.Word + s.Recent<<56 + 31*s.LastWord
	case skippedWord:
		v = s.Word + s.Recent<<56 + 31*s.earlierWord
	case fieldAbove:
		d := int(s.starts[s.field] - s.startsAbove[s.field])
		v = s.back(d) | uint64(s.field)<<8 | uint64(min(s.pos-int(s.starts[s.field]), 7))<<16
		if s.back(d+1) == s.Recent&0xFF {
			v |= 1 << 24
		}
	case fieldSoFar:
		v = s.fieldHash + uint64(s.field)
	case lineShape:
		v = s.lead | s.leadAbove<<24 | s.Recent<<56
	case skipOne:
		v = s.Recent & 0xFFFF00
	case skipMiddle:
		v = s.Recent & 0xFF00FF
	case fourBack:
		v = s.Recent&0xF0000000_FF000000 | uint64(s.pos&3)
	case recordsAbove:
		v = s.back(s.record) | s.back(2*s.record)<<8 | uint64(s.record)<<16
	case recordAndLast:
		v = s.back(s.record) | s.Recent&0xFF<<8 | uint64(s.pos%s.record)<<16
	case aroundAbove:
		v = s.back(s.record) | s.back(s.record-1)>>4<<8 | s.back(s.record+1)&15<<12 | s.Recent&15<<16
	case matchByte:
		v = s.Recent << 56
		if r.source > 0 {
			v |= uint64(s.text[r.source]) | uint64(r.misses&3+1)<<8
		}
	case followers1:
		v = uint64(uint16(s.after1[byte(s.Recent)])) | s.Recent<<56
	case followers2:
		v = uint64(s.after2[uint16(s.Recent)]) | s.Recent<<56
	case alignedWord:
		v = s.Recent&(1<<(s.pos&3*8)-1) | uint64(s.pos&3)<<24
	case opcodes:
		v = s.Recent & 0xFFFF0000
	case lineAbove:
		d := s.lineStart - s.lastLineStart
		v = s.back(d) | s.back(d-1)<<8 | s.Recent<<56
	case classes:
		v = s.classes << 24
	case columnAndLast:
		v = uint64(min(s.pos-s.lineStart, 255)) | s.Recent<<56
	}
	return pathmodel.Hash(v ^ v>>32 + uint64(c)<<58 + uint64(c))
}
