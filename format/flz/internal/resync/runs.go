package resync

import (
	"bytes"
	"io"

	"flexz/format/flz/internal/container"
)

// A run is blocks with whole headers that follow each other as they were written.
type run struct {
	blocks   []Part
	started  bool // whether a start record comes just before the first block
	inSeries bool // whether that record is a container.SeriesStart
	end      *end // the end record just after the last block, or nil
	// to is where the last block should stop or, if end is set, where the padding after it stops.
	to int64
}

// An end is an end record.
type end struct {
	at, size int64
	record   []byte
}

func (r run) first() Part { return r.blocks[0] }

func (r run) last() Part { return r.blocks[len(r.blocks)-1] }

func (r run) from() int64 {
	if r.started {
		return r.first().At - int64(container.StartSize)
	}
	return r.first().At
}

type file struct {
	src  io.ReaderAt
	size int64
}

// read returns up to n bytes from an offset.
func (f *file) read(at, n int64) []byte {
	if at < 0 || at >= f.size {
		return nil
	}
	p := make([]byte, min(n, f.size-at))
	_, _ = f.src.ReadAt(p, at) // what cannot be read stays zero
	return p
}

func (f *file) has(at int64, want string) bool { return string(f.read(at, int64(len(want)))) == want }

func (f *file) hasStart(at int64) bool {
	return f.has(at, container.Start) || f.has(at, container.SeriesStart)
}

func parse(b []byte, at int64) (Part, bool) {
	if len(b) < container.HeaderSize || !container.MayBeHeader(b) {
		return Part{}, false
	}
	h, ok := container.ParseHeader(b)
	return Part{At: at, To: at + container.HeaderSize + int64(h.PayloadSize), Header: h}, ok && h.CheckSizes() == nil
}

// runs finds every run, and reports false if they have more than most blocks in all. It checks
// no payload, and so takes linear time.
func (f *file) runs(most int64) (runs []run, ok bool) {
	const piece = 1 << 16
	var buffer []byte
	for at, base := int64(0), int64(0); at+container.HeaderSize <= f.size; at++ {
		if at+container.HeaderSize > base+int64(len(buffer)) {
			base, buffer = at, f.read(at, piece)
		}
		if first, ok := parse(buffer[at-base:], at); ok {
			r := f.follow(first, most)
			most -= int64(len(r.blocks))
			if most < 0 {
				return nil, false
			}
			// Bytes may be missing from the last payload, if no end record is in place.
			runs, at = append(runs, r), r.last().At+container.HeaderSize-1
			if r.end != nil {
				at = r.end.at
			}
		}
	}
	return runs, true
}

// follow returns the run that starts with the block first.
func (f *file) follow(first Part, most int64) run {
	r := run{started: first.Index == 0 && f.hasStart(first.At-int64(container.StartSize))}
	r.inSeries = r.started && f.has(first.At-int64(container.StartSize), container.SeriesStart)
	var record []byte
	for b, ok := first, true; ok && b.Index == first.Index+uint32(len(r.blocks)) && int64(len(r.blocks)) <= most; b, ok = parse(record, r.to) {
		r.blocks, r.to, record = append(r.blocks, b), b.To, f.read(b.To, container.HeaderSize)
	}
	if len(record) < container.EndSize {
		return r
	}
	totals := totalsOf(r.blocks)
	agreeing, marked := agreement(totals, record), record[0] == container.EndMarker
	switch {
	case first.Index == 0 && (agreeing == checksumSize || marked && (agreeing >= likelyAgreement || container.SizeIn(record) == totals.Size)):
		r.end = &end{r.to, int64(totals.Size), record}
	case first.Index > 0 && mayBeEnd(record, int64(totals.Size)):
		r.end = &end{r.to, int64(container.SizeIn(record)), record}
	default:
		return r
	}
	r.to = f.pastPadding(r.to + container.EndSize)
	return r
}

func totalsOf(blocks []Part) (totals container.Totals) {
	for _, b := range blocks {
		totals.Add(b.Header)
	}
	return totals
}

const (
	checksumSize = 4
	checksumAt   = container.EndSize - checksumSize
	// If likelyAgreement bytes of its checksum are right, an end record belongs to the blocks,
	// and any wrong byte is damage to the record. Other blocks would change nearly every byte.
	likelyAgreement = 2
)

// agreement returns how many bytes of an end record's checksum fit some blocks.
func agreement(totals container.Totals, record []byte) (agreeing int) {
	for i, want := range totals.AppendEnd(nil)[checksumAt:] {
		if record[checksumAt+i] == want {
			agreeing++
		}
	}
	return agreeing
}

// mayBeEnd tests an end record whose blocks are not all known, so that its checksum cannot
// be checked. Its size must cover the known text, and be under 2^48, which random bytes seldom
// are. A payload that stops in zeros passes that too, so a zero checksum needs the exact size.
func mayBeEnd(record []byte, known int64) bool {
	size, zeroed := container.SizeIn(record), string(record[checksumAt:container.EndSize]) == "\x00\x00\x00\x00"
	return record[0] == container.EndMarker && size >= uint64(max(known, 1)) && size < 1<<48 && (!zeroed || size == uint64(known))
}

var emptyArchive = string(container.Totals{}.AppendEnd([]byte(container.Start)))

// pastPadding skips zeros, empty archives and the close of a series.
func (f *file) pastPadding(at int64) int64 {
	for size := int64(32); at < f.size; size = min(2*size, 1<<16) {
		piece := f.read(at, size)
		rest := bytes.TrimLeft(piece, "\x00")
		at += int64(len(piece) - len(rest))
		if len(rest) > 0 {
			if !f.has(at, emptyArchive) && !f.has(at, container.SeriesClose) {
				break
			}
			at, size = at+int64(len(emptyArchive)), 16 // which the loop doubles, to start small again
		}
	}
	return at
}

// beforeZeros returns where the zeros before an offset start, or floor.
func (f *file) beforeZeros(at, floor int64) int64 {
	for size := int64(32); at > floor; size = min(2*size, 1<<16) {
		from := max(at-size, floor)
		kept := bytes.TrimRight(f.read(from, at-from), "\x00")
		at = from + int64(len(kept))
		if len(kept) > 0 {
			break
		}
	}
	return at
}

// endBefore returns the end record that comes just before the offset at, or before zeros
// that lead up to it, or nil. The record starts at floor or later, and passes mayBeEnd.
func (f *file) endBefore(at, floor, known int64) *end {
	at = f.beforeZeros(at, floor)
	for from := max(at-container.EndSize, floor); from < at; from++ { // the record may end in zeros itself
		if record := f.read(from, container.EndSize); len(record) == container.EndSize && mayBeEnd(record, known) {
			if start := from - int64(container.StartSize); f.has(start, container.SeriesClose) {
				at, from = start, max(start-container.EndSize, floor)-1 // look before the close of a series
				continue
			}
			return &end{from, int64(container.SizeIn(record)), record}
		}
	}
	return nil
}
