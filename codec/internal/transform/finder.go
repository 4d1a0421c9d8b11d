package transform

import (
	"encoding/binary"

	"flexz/codec/internal/transform/piece"
	"flexz/codec/internal/transform/radix"
)

// A stream without a header pays only if it is long, so probes this far apart find it.
const (
	probeStride = 509 // a prime, so as not to fall at the same place in every line
	// A sparse row is tried by one probe in sparseness. Every probe tries it for nearStart
	// bytes at the start of a text, and for nearStream bytes after one of its streams.
	sparseness = 8
	nearStart  = 4 * probeStride
	nearStream = 64 << 10
)

// A candidate is a place where a stream may start. The zero value is none.
type candidate struct {
	row     *descriptor
	header  int // where its header starts, or start if it has none
	start   int
	resumed bool         // start is past the stream's first piece
	stream  piece.Stream // at start, to be cloned
}

// A finder yields the candidates in one text, in order.
type finder struct {
	text      []byte
	options   Options
	allowance *allowance

	headed   candidate // the next one with a header. Its header is -1 until that is sought.
	searched int       // no other header starts before this

	probe      int // the next one's position
	probeFloor int // a stream that reached back past this would have been found before
	denseUntil int // before this, every probe tries the sparse rows; -1 just after one's stream
}

// next returns a new candidate that lies wholly at or after floor, or none.
func (f *finder) next(floor int) candidate {
	if f.headed.header < floor {
		f.headed = f.findHeader(floor)
	}
	found := f.probeUntil(floor, f.headed.header)
	if found.row == nil {
		found, f.headed.header = f.headed, -1
	}
	return found
}

// findHeader returns the next candidate with a header. If there is none, its header is the text's end.
func (f *finder) findHeader(floor int) candidate {
	if !f.options.Recompress {
		return candidate{header: len(f.text)}
	}
	f.passTo(max(f.searched, floor))
	for {
		at := nextSignature(f.text, f.searched+min(f.allowance.debt(), len(f.text)))
		f.passTo(at + 1)
		if at == len(f.text) {
			return candidate{header: at}
		}
		for _, row := range headed {
			start, searched := row.header(f.text, at)
			f.allowance.waste -= int64(searched / searchedPerWaste)
			if floor <= start && start < len(f.text) && f.options.seeks(row) {
				return candidate{row: row, header: min(at, start), start: start, stream: row.bare().blank}
			}
		}
	}
}

func (f *finder) passTo(at int) {
	f.allowance.waste += int64(at-f.searched) * wastePerByte
	f.searched = at
}

// nextSignature returns the first position from at on with a signature, or len(text).
func nextSignature(text []byte, at int) int {
	for ; at+8 <= len(text); at += 7 { // eight bytes hold seven pairs
		v := binary.LittleEndian.Uint64(text[at:])
		if signatures[uint16(v)]|signatures[uint16(v>>8)]|signatures[uint16(v>>16)]|signatures[uint16(v>>24)]|
			signatures[uint16(v>>32)]|signatures[uint16(v>>40)]|signatures[uint16(v>>48)] != 0 {
			break
		}
	}
	for ; at+2 <= len(text); at++ {
		if signatures[binary.LittleEndian.Uint16(text[at:])] != 0 {
			return at
		}
	}
	return len(text)
}

func findHex(text []byte, floor, at int) (s piece.Stream, start int) {
	return radix.FindHex(text, floor, at, startsWithStream)
}

// startsWithStream reports whether the front of a text has a header. One that chance can make must come first.
func startsWithStream(text []byte) bool {
	front := text[:min(len(text), 1<<17)] // a JPEG's tables may follow 64 KiB of Exif
	for at, waste := nextSignature(front, 0), 0; at < len(front) && waste <= wastePerByte*len(front); at = nextSignature(front, at+1) {
		for _, row := range headed {
			start, searched := row.header(front, at)
			if waste += searched; start >= 0 && (at == 0 || row.isChance == nil) {
				return true
			}
		}
	}
	return false
}

// probeUntil returns the first stream that a probe before end finds.
func (f *finder) probeUntil(floor, end int) candidate {
	if f.denseUntil < 0 {
		f.denseUntil = floor + nearStream
	}
	floor = max(floor, f.probeFloor)
	at := max(f.probe, (floor+probeStride-1)/probeStride*probeStride)
	for ; at < end; at += probeStride {
		dense := at%(probeStride*sparseness) == 0 || at < f.denseUntil
		for _, row := range probed {
			if row.sparse && !dense || !f.options.seeks(row) || !row.likely(f.text[at:]) {
				continue
			}
			s, start := row.find(f.text, floor, at)
			if s == nil {
				continue
			}
			if row.sparse {
				f.denseUntil = -1
			}
			f.probe, f.probeFloor = at+probeStride, at
			return candidate{row: row, header: start, start: start, stream: s}
		}
	}
	f.probe = at
	return candidate{}
}
