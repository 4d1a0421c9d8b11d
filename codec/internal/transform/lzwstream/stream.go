package lzwstream

import (
	"bytes"
	"slices"

	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
	"flexz/internal/lzwcode"
)

// A .Z stream has no end code, and once its table is full any bytes are codes. So what follows
// one is known by its cuts.
const (
	// A stream that has had no cut ends at one that comes so long after its table was emptied or filled.
	provenGreedy = 4096
	// Any stream ends after so many cuts in a row. If it has had a cut, zeros count as cuts.
	mostCutsInARow = 16
)

// maxEvents is how many bytes of events end a piece early, which bounds its memory.
const maxEvents = 1 << 18

// A Stream is a piece.Keeper of LZW codes. The zero value is at the byte that Header returns.
type Stream struct {
	place
	codes lzwcode.Unpacker
	table table
	kept  bool // the rebuilder has the table as it is

	// Of the last piece.
	src    []byte
	front  []byte // of its side information: the dialect and the table
	zeros  int
	frame  frame
	events []byte
	packer lzwcode.Packer // what the events make of its text
}

// A place is what a Stream carries from one piece to the next, beside its tables.
type place struct {
	dialect    int
	left       int // bytes of a GIF's sub-block
	hasCut     bool
	cutsInARow int
}

// StreamMemory bounds what a Stream holds.
func StreamMemory(pieceSize int) int64 {
	return lzwcode.UnpackerMemory + tableMemory + 2<<16 + maxEvents + int64(pieceSize)*5/4
}

// Clone implements piece.Stream.
func (s *Stream) Clone(spare piece.Stream) piece.Stream {
	c, ok := spare.(*Stream)
	if !ok {
		const room = 2 * maxSubBlock // for what is left of one sub-block, the next, and the spare bytes
		c = &Stream{codes: lzwcode.Unpacker{In: make([]byte, 0, room)}}
	}
	if c.place, c.kept = s.place, false; s.dialect != 0 {
		c.codes.Copy(&s.codes)
		c.table.copy(&s.table)
	}
	return c
}

// Next implements piece.Stream.
func (s *Stream) Next(buffer *[]byte, src []byte, most int) (p piece.Piece) {
	u := &s.codes
	s.begin(src)
	p.Text = (*buffer)[:0]
	for lastEvent := 0; !p.Last; {
		if len(p.Text)+u.Slack() > cap(p.Text) {
			p.Text = append(make([]byte, 0, max(len(p.Text), min(4*len(p.Text), most))+u.Slack()), p.Text...)
		}
		note := func(e event) {
			s.events, lastEvent = fields.AppendInt(s.events, (len(p.Text)-lastEvent)*int(events)+int(e)), len(p.Text)
		}
		phrase := p.Text[len(p.Text):cap(p.Text)]
		n, stop := u.Unpack(phrase, 1)
		switch stop {
		case lzwcode.Paused:
			p.Last = !s.takeCode(phrase[0], note)
			if !p.Last {
				p.Text = p.Text[:len(p.Text)+n]
			}
		case lzwcode.Cleared:
			note(clearCode)
			s.packer.Clear()
			s.table.clear()
		case lzwcode.Ended:
			note(endCode)
			s.packer.Put(uint16(u.Dialect.Clear() + 1))
			p.Last = true
		case lzwcode.Invalid:
			p.Last = true
		case lzwcode.Starved:
			taken := s.feed(src[p.Size:])
			if p.Size += taken; taken > 0 {
				continue
			}
			*buffer, s.src, p.Last = p.Text, src[:p.Size], p.Size < len(src)
			return p
		}
		p.Broken = p.Last && stop != lzwcode.Ended && !u.Dialect.IsZ()
		if p.Size > 0 && (max(len(p.Text), p.Size) >= most || len(s.events) >= maxEvents) {
			break
		}
	}
	unread := max(len(u.In)-(u.Bit+7)/8, 0)
	u.In, s.left, p.Size = u.In[:len(u.In)-unread], s.left+unread, p.Size-unread
	*buffer, s.src = p.Text, src[:p.Size]
	return p
}

// begin notes where the stream stands at the start of a piece.
func (s *Stream) begin(src []byte) {
	u := &s.codes
	if s.dialect == 0 {
		s.dialect, s.left = dialectAt(src)
		u.Start(dialectOf(s.dialect))
		s.table.start(u.Dialect)
		u.Bit = 8 * s.left
	}
	if s.front = append(s.front[:0], goingOn); !s.kept {
		s.front[0] = byte(s.dialect)
		s.front = s.table.appendCodes(fields.AppendInt(s.front, min(u.Count, maxCount-7|u.Count&7)))
	}
	s.kept, s.events, s.zeros = false, s.events[:0], u.Bit+8*(leadBytes-len(u.In))
	s.frame = frame{drop: leadBytes, left: s.left, sizes: s.frame.sizes[:0]}
	s.packer.Dialect, s.packer.Count = u.Dialect, int64(u.Count)
	s.packer.Restart(s.zeros)
}

// feed gives the unpacker the front of src, and returns how many bytes that took. It takes
// none at the end of a GIF's sub-blocks.
func (s *Stream) feed(src []byte) (taken int) {
	if s.codes.Dialect.Family != lzwcode.GIF {
		s.left = maxSubBlock
	} else if s.left == 0 && len(src) > 0 && src[0] > 0 {
		s.left, s.frame.sizes, taken = int(src[0]), append(s.frame.sizes, src[0]), 1
	}
	data := src[taken:min(taken+s.left, len(src))]
	s.codes.DropUsed()
	s.codes.In, s.left = append(s.codes.In, data...), s.left-len(data)
	return taken + len(data)
}

// takeCode follows the code that was just unpacked, and reports whether it is still the stream's.
func (s *Stream) takeCode(first byte, note func(event)) bool {
	t, code := &s.table, s.codes.Previous
	wasCut := t.begin(first)
	if t.previous = t.original(code); wasCut || code == 0 && s.hasCut && t.IsZ() {
		s.cutsInARow++
	} else {
		s.cutsInARow = 0
	}
	calm := s.codes.Count
	if t.isFull() {
		calm -= t.Room()
	}
	if s.cutsInARow > mostCutsInARow || wasCut && t.IsZ() && !s.hasCut && calm > provenGreedy {
		return false
	}
	if s.hasCut = s.hasCut || wasCut; t.previous != code {
		note(duplicate)
		s.events = fields.AppendInt(s.events, code)
	} else if wasCut {
		note(cut)
	}
	s.packer.Put(uint16(code))
	return true
}

// AppendSide implements piece.Stream.
func (s *Stream) AppendSide(dst []byte) []byte {
	dst = fields.AppendInt(append(dst, s.front...), s.zeros)
	f := s.frame
	if s.table.Family == lzwcode.GIF {
		for f.sizes = f.sizes[:max(len(f.sizes)-1, 0)]; bytes.HasSuffix(f.sizes, []byte{maxSubBlock}); {
			f.sizes = f.sizes[:len(f.sizes)-1]
		}
		dst = fields.AppendSection(fields.AppendInt(dst, f.left), f.sizes)
	} else {
		f.left = len(s.src)
	}
	dst = fields.AppendSection(dst, s.events)

	// What the rebuilder will write goes after dst for a moment.
	dst = slices.Grow(dst, len(s.src))
	guess := dst[len(dst) : len(dst)+len(s.src)]
	s.packer.Flush()
	f.dst = guess
	f.write(s.packer.Out)
	f.finish()
	return append(dst, patches(guess, s.src)...)
}

// patches spells out where src differs from guess: the bits that are in no code of the piece.
func patches(guess, src []byte) (side []byte) {
	for at, patched := 0, 0; at < len(src); at++ {
		start := at
		for at < len(src) && guess[at] != src[at] {
			at++
		}
		if at > start {
			side, patched = fields.AppendSection(fields.AppendInt(side, start-patched), src[start:at]), at
		}
	}
	return side
}

// TableSize implements piece.Keeper.
func (s *Stream) TableSize() int { return len(s.front) }

// Recorded implements piece.Keeper.
func (s *Stream) Recorded() { s.kept = true }
