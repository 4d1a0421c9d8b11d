package jpeg

import (
	"bytes"
	"slices"

	"flexz/codec/internal/rangecoder"
	"flexz/codec/internal/transform/piece"
	"flexz/internal/fields"
)

// maxMCU is more than the bytes of two MCUs: 64 blocks of 64 long codes, all stuffed.
const maxMCU = 2 * 64 * blockSize * 8

// Signatures are the markers that a frame's tables may start with. What comes before
// those, such as Exif with its thumbnail, is left to the search.
var Signatures = []string{"\xFF\xC0", "\xFF\xC1", "\xFF\xC2", "\xFF\xC4", "\xFF\xDB", "\xFF\xDD"}

// LeastSize returns the fewest bytes of a piece that pay.
func LeastSize(piece.Piece, bool) int { return 2 * leastSize }

// Header returns at if the segments there lead to a scan with data, or else -1; and what the search cost, in bytes.
func Header(text []byte, at int) (start, searched int) {
	if marker, size := segmentAt(text[at:]); size == 0 || marker >= firstApplication || marker == startOfScan {
		return -1, 0
	}
	var h header
	size, ok := h.readToScan(text[at:], 0)
	if data := text[at+size:]; !ok || len(data) < 2 || scanSize(data[:2]) == 0 {
		return -1, size
	}
	return at, size
}

// Unfinished returns where a progressive file starts that goes on past the end of text, or -1.
func Unfinished(text []byte) int {
	frame := bytes.LastIndex(text, []byte{0xFF, progressiveFrame})
	if frame < 0 {
		return -1
	}
	if start, _ := Header(text, frame); start < 0 || bytes.Contains(text[frame:], []byte{0xFF, endOfImage}) {
		return -1
	}
	return bytes.LastIndex(text[:frame], []byte{0xFF, startOfImage})
}

// A Stream is a piece.Stream of a JPEG file, from its tables to the end of its last scan.
// A piece is any part of a sequential scan, or all the scans of a progressive frame that
// lie whole in src.
type Stream struct {
	place

	// Of the last piece.
	header header
	hidden int // bytes of its text that are not in the piece
	parts  []part
	first  int // of its MCUs, which end at mcu
}

// StreamMemory bounds what a Stream holds, with its clone in a carry.
func StreamMemory(int) int64 { return 4 * (maxText + maxMCU) }

// A place is all that a Stream carries from one piece to the next.
type place struct {
	// segments is the text so far: tables bytes, and then the header of a scan.
	segments []byte
	tables   int
	inScan   bool
	mcu      int
	pending  []byte // the start of that MCU, from bit skip on
	skip     int
}

// A part is a scan's bytes in a piece, and where its first MCU starts in those.
type part struct {
	data  []byte
	start position
}

// Clone implements piece.Stream.
func (s *Stream) Clone(spare piece.Stream) piece.Stream {
	c, ok := spare.(*Stream)
	if !ok {
		c = new(Stream)
	}
	c.place = s.place
	c.segments, c.pending = slices.Clone(s.segments), slices.Clone(s.pending)
	return c
}

// Next implements piece.Stream.
func (s *Stream) Next(_ *[]byte, src []byte, _ int) (p piece.Piece) {
	if !s.inScan {
		s.segments, s.mcu, s.pending, s.skip = s.segments[:s.tables], 0, s.pending[:0], 0
	}
	s.header, s.hidden, s.parts = header{}, len(s.segments), s.parts[:0]
	_, ok := s.header.readToScan(s.segments, 0)
	if !s.inScan {
		p.Size, ok = s.header.readToScan(src, len(s.segments))
		s.segments = append(s.segments, src[:p.Size]...)
	}
	switch {
	case !ok:
		return piece.Piece{Last: true}
	case s.header.progressive:
		p.Size, p.Last = s.takeScans(src, p.Size), true
	default:
		s.tables = s.header.scans[0].start
		p.Size += s.takeMCUs(src[p.Size:])
		_, next := segmentAt(src[p.Size:])
		p.Last = !s.inScan && next == 0
	}
	p.Text = s.segments
	return p
}

// takeScans takes whole scans, the first of which has its data at src[at]. It returns where they end.
func (s *Stream) takeScans(src []byte, at int) (end int) {
	for kept := 0; ; {
		size := scanSize(src[at:])
		if size <= 0 {
			s.segments = s.segments[:kept]
			return end
		}
		s.parts = append(s.parts, part{data: src[at : at+size]})
		kept, end = len(s.segments), at+size
		size, ok := s.header.readToScan(src[end:], kept)
		if !ok {
			return end
		}
		s.segments, at = append(s.segments, src[end:end+size]...), end+size
	}
}

// takeMCUs reads a sequential scan until it ends, or is damaged, or src ends. It returns how many bytes that took.
func (s *Stream) takeMCUs(src []byte) int {
	w := takeWorkspace()
	defer workspaces.Put(w)
	p, scan, r := &w.picture, &s.header.scans[0], &w.readersFor(1)[0]
	mcus, held := p.shape(&s.header), len(s.pending)
	// readMCUs stops before an MCU that fails, or after one that reaches the byte until.
	readMCUs := func(src []byte, at position, until int) (end position, mcu int) {
		r.start(newScanState(scan, p, new(habits)), src, at)
		good := r.bitReader
		for mcu = s.mcu; mcu < mcus && (good.next < until || good.position().byte < until); mcu++ {
			if p.walkMCU(scan, mcu, r); r.failed() {
				break
			}
			good = r.bitReader
		}
		s.inScan = r.failed() && !r.invalid && r.atEnd()
		return good.position(), mcu
	}

	var start position
	if held > 0 {
		s.pending = append(s.pending, src[:min(len(src), maxMCU)]...)
		at, mcu := readMCUs(s.pending, position{0, s.skip}, held)
		if at.byte < held && s.inScan {
			return len(src)
		} else if at.byte < held {
			return 0
		}
		start, s.mcu = position{at.byte - held, at.bit}, mcu
	}
	end, mcu := readMCUs(src, start, len(src)+1)
	s.first, s.mcu = s.mcu, mcu
	switch s.pending, s.skip = s.pending[:0], end.bit; {
	case s.inScan:
		s.pending = append(s.pending, src[end.byte:]...)
	case end.bit > 0: // the padding, and its stuffing
		src = src[:end.byte+1+int(toBit(src[end.byte] == 0xFF))]
	default:
		src = src[:end.byte]
	}
	s.parts = append(s.parts, part{src, start})
	return len(src)
}

func (w *workspace) readersFor(scans int) []scanReader {
	if len(w.readers) < scans {
		w.readers = make([]scanReader, scans)
	}
	return w.readers[:scans]
}

// AppendSide implements piece.Stream.
func (s *Stream) AppendSide(dst []byte) []byte {
	h, ok := readHeader(s.segments)
	if !ok || len(h.scans) != len(s.parts) {
		return dst
	}
	w := takeWorkspace()
	defer workspaces.Put(w)
	p, size := &w.picture, len(s.segments)-s.hidden
	p.first, p.stop = s.first, s.mcu
	if mcus := p.shape(&h); h.progressive || mcus == 0 {
		p.first, p.stop = 0, mcus
	}
	choices, readers := habits{coder: rangecoder.NewEncoder(nil)}, w.readersFor(len(h.scans))
	for i, part := range s.parts {
		size += len(part.data)
		readers[i].start(newScanState(&h.scans[i], p, &choices), part.data, part.start)
	}
	if !p.isWithinWork(&h, size) {
		return dst
	}
	coder := rangecoder.NewEncoder(dst)
	w.model.start(p, coder)
	for row := range p.rows {
		for i := range readers {
			if p.walk(&h.scans[i], row, &readers[i]); readers[i].failed() {
				return dst
			}
		}
		w.model.codeRow(row)
	}

	front := fields.AppendInt(nil, s.hidden)
	if !h.progressive {
		front = fields.AppendInt(fields.AppendInt(front, p.first), p.stop-p.first)
	}
	for i, part := range s.parts {
		front = part.appendEdges(front, readers[i].position().byte)
	}
	return slices.Insert(coder.Finish(), len(dst), fields.AppendSection(front, choices.coder.Finish())...)
}

// appendEdges spells out what lies before the first MCU, and from the byte end on.
func (p part) appendEdges(dst []byte, end int) []byte {
	lead := 0
	if p.start.bit > 0 {
		lead = int(p.data[p.start.byte] >> (8 - p.start.bit))
	}
	dst = append(fields.AppendSection(dst, p.data[:p.start.byte]), byte(p.start.bit), byte(lead))
	return fields.AppendSection(fields.AppendInt(dst, end-p.start.byte), p.data[end:])
}
