package jpeg

import (
	"encoding/binary"

	"flexz/internal/fields"
)

// The markers of ITU-T T.81 that matter here, each after a byte FF.
const (
	baselineFrame    = 0xC0
	extendedFrame    = 0xC1
	progressiveFrame = 0xC2
	huffmanTables    = 0xC4
	firstRestart     = 0xD0
	startOfImage     = 0xD8
	endOfImage       = 0xD9
	startOfScan      = 0xDA
	quantisers       = 0xDB
	restartInterval  = 0xDD
	firstApplication = 0xE0
	comment          = 0xFE
)

const maxComponents = 4

// A component is one colour of a frame.
type component struct {
	id, quantiser byte
	across, down  int // its blocks in an MCU
}

// A scan is one pass over some components, and a band of their coefficients.
type scan struct {
	members []member
	// The band's ends, in zigzag order.
	from, to int
	// Below lowBit the coefficients' bits are left to later scans. If refines is set, it adds just that bit.
	lowBit   int
	refines  bool
	interval int // MCUs between restart markers, or 0
	// Where its header lies in the text.
	start, end int
}

// A member is a component in a scan, and the definitions of its Huffman codes.
type member struct {
	component int
	dc, ac    []byte
}

// A header is what the marker segments so far have said. Its slices point into those.
type header struct {
	progressive   bool
	width, height int
	components    []component
	steps         [4][blockSize]uint16 // of each quantiser, in zigzag order
	codes         [2][4][]byte         // for DC and for AC
	interval      int
	scans         []scan
}

// segmentAt returns the marker and the size of the segment at the front of src. The size
// is 0 unless the segment is whole, and of a kind that may lie among a frame's tables.
func segmentAt(src []byte) (marker byte, size int) {
	if len(src) < 4 || src[0] != 0xFF {
		return 0, 0
	}
	marker, size = src[1], 2+int(binary.BigEndian.Uint16(src[2:]))
	switch marker {
	case baselineFrame, extendedFrame, progressiveFrame, huffmanTables, startOfScan, quantisers, restartInterval:
	default:
		if marker < firstApplication || marker > comment {
			return 0, 0
		}
	}
	if size < 4 || size > len(src) {
		return 0, 0
	}
	return marker, size
}

// readHeader takes in a piece's text.
func readHeader(text []byte) (h header, ok bool) {
	var size int
	for at := 0; at < len(text); at += size {
		if size, ok = h.readToScan(text[at:], at); !ok {
			break
		}
	}
	return h, ok && (h.progressive || len(h.scans) == 1)
}

// readToScan takes in the segments at the front of src, up to a scan's header. They lie
// at offset in the piece's text. It returns how far it read, and whether that was a scan's header.
func (h *header) readToScan(src []byte, offset int) (size int, ok bool) {
	src = src[:min(len(src), maxText-offset)]
	for range maxSegments {
		marker, n := segmentAt(src[size:])
		if n == 0 {
			break
		}
		r := fields.Reader{Rest: src[size+4 : size+n]}
		size += n
		switch marker {
		case baselineFrame, extendedFrame, progressiveFrame:
			ok = h.readFrame(&r, marker == progressiveFrame)
		case huffmanTables:
			ok = h.readCodes(&r)
		case quantisers:
			ok = h.readQuantisers(&r)
		case restartInterval:
			h.interval, ok = readUint16(&r), true
		case startOfScan:
			return size, h.readScan(&r, offset+size-n, offset+size)
		default:
			continue
		}
		if !ok || r.Failed {
			break
		}
	}
	return size, false
}

func readUint16(r *fields.Reader) int { return int(r.Byte())<<8 | int(r.Byte()) }

func readNibbles(r *fields.Reader) (high, low int) {
	b := r.Byte()
	return int(b >> 4), int(b & 15)
}

func (h *header) readFrame(r *fields.Reader, progressive bool) bool {
	r.Byte() // the samples' precision, which the coefficients do not depend on
	h.progressive, h.height, h.width = progressive, readUint16(r), readUint16(r)
	count := int(r.Byte())
	ok := len(h.components) == 0 && h.width > 0 && h.height > 0 && count <= maxComponents
	for ; ok && count > 0; count-- {
		c := component{id: r.Byte()}
		c.across, c.down = readNibbles(r)
		c.quantiser = r.Byte()
		ok = min(c.across, c.down) >= 1 && max(c.across, c.down) <= 4 && int(c.quantiser) < len(h.steps)
		h.components = append(h.components, c)
	}
	return ok
}

func (h *header) readCodes(r *fields.Reader) bool {
	for len(r.Rest) > 0 {
		class, number := readNibbles(r)
		definition, symbols, unused := r.Rest, 0, 1
		for _, count := range r.Bytes(maxCodeBits) {
			symbols, unused = symbols+int(count), 2*unused-int(count)
		}
		r.Bytes(symbols)
		if r.Failed || class > 1 || number > 3 || symbols > 256 || unused < 0 {
			return false
		}
		h.codes[class][number] = definition[:maxCodeBits+symbols]
	}
	return true
}

func (h *header) readQuantisers(r *fields.Reader) bool {
	for len(r.Rest) > 0 {
		wide, number := readNibbles(r)
		if wide > 1 || number >= len(h.steps) {
			return false
		}
		for k := range blockSize {
			step := uint16(r.Byte())
			if wide == 1 {
				step = step<<8 | uint16(r.Byte())
			}
			h.steps[number][k] = step
		}
	}
	return true
}

func (h *header) readScan(r *fields.Reader, start, end int) bool {
	s, next := scan{to: blockSize - 1, interval: h.interval, start: start, end: end}, 0
	for count := r.Byte(); count > 0; count-- {
		// Members are in the frame's order, which tells apart components with one id.
		for id := r.Byte(); next < len(h.components) && h.components[next].id != id; {
			next++
		}
		dc, ac := readNibbles(r)
		if next == len(h.components) || max(dc, ac) > 3 {
			return false
		}
		s.members, next = append(s.members, member{next, h.codes[0][dc], h.codes[1][ac]}), next+1
	}
	from, to := int(r.Byte()), int(r.Byte())
	earlierBit, lowBit := readNibbles(r)
	if h.progressive {
		s.from, s.to, s.lowBit, s.refines = from, to, lowBit, earlierBit > 0
		isBand := to == 0 && from == 0 || 0 < from && from <= to && to < blockSize && len(s.members) == 1
		if !isBand || lowBit > maxLowBit {
			return false
		}
	}
	if r.Failed || len(s.members) == 0 || len(h.scans) == maxScans {
		return false
	}
	h.scans = append(h.scans, s)
	return true
}
