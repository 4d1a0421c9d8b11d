// Package jpeg codes the scans of a JPEG file in fewer bytes, and rebuilds the very same bits.
//
// A scan holds the quantised coefficients of each 8 by 8 block's cosine transform, in Huffman
// codes. A model predicts each from the blocks above and to the left, after Lepton and packJPG.
// No pixel is computed. A piece's text is its marker segments, which the engine compresses.
//
// All but stream.go and reader.go is part of the format, which docs/jpeg.md defines.
package jpeg

import (
	"sync"
	"unsafe"

	"flexz/codec/internal/rangecoder"
	"flexz/internal/fields"
)

// The format's limits.
const (
	leastSize   = 256      // bytes in a piece, which pay for a fresh model
	maxText     = 96 << 10 // bytes of marker segments
	maxSegments = 32       // of them before each scan's data
	maxScans    = 64
	maxRow      = 1 << 13 // blocks in a row of MCUs
	maxWork     = 32      // blocks in all scans, for each byte of a piece
	maxLowBit   = 13
	maxStep     = 1<<10 - 1
)

const blockSize = 64

// A workspace is the tables that one call needs. Streams at every depth, and rebuilding, take turns at one.
type workspace struct {
	picture picture
	model   model
	readers []scanReader
	writers []scanWriter
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func takeWorkspace() *workspace { return workspaces.Get().(*workspace) }

// WorkspaceMemory bounds the tables of a call.
func WorkspaceMemory(int) int64 {
	const perScan = unsafe.Sizeof(scanReader{}) + unsafe.Sizeof(scanWriter{}) + 2*maxCorrections
	return int64(maxScans*perScan + maxRow*unsafe.Sizeof(block{}) + modelMemory)
}

// Rebuild fills dst with the piece that has this text and code, and reports whether they fit.
func Rebuild(dst, text, code []byte) bool {
	_, fits := rebuild(dst, text, code)
	return fits
}

// RebuildFront is Rebuild with only the front of the code. It returns how many bytes of dst that settles.
func RebuildFront(dst, text, code []byte) int {
	settled, _ := rebuild(dst, text, code)
	return settled
}

func rebuild(dst, text, code []byte) (settled int, fits bool) {
	d := takeWorkspace()
	defer workspaces.Put(d)
	h, ok := readHeader(text)
	if !ok || len(dst) < leastSize {
		return 0, false
	}
	in, p := fields.Reader{Rest: code}, &d.picture
	mcus, hidden := p.shape(&h), in.Int(h.scans[0].end)
	if p.first, p.stop = 0, mcus; !h.progressive {
		p.first = in.Int(mcus - 1)
		p.stop = p.first + in.Int(mcus-p.first)
	}
	if !p.isWithinWork(&h, len(dst)) {
		return 0, false
	}
	var choices habits
	if !d.layOut(dst, text, hidden, &h, &in, &choices) {
		return 0, false
	}
	choices.coder = rangecoder.NewDecoder(in.Section(len(code)))
	coder := rangecoder.NewDecoder(in.Rest)
	d.model.start(p, coder)
	front := &d.writers[0]
	frontStart := cap(dst) - cap(front.out)
	for row := range p.rows {
		d.model.codeRow(row)
		if !coder.PastEnd() {
			settled = frontStart + front.next
		}
		for i := range h.scans {
			w := &d.writers[i]
			if p.walk(w.scan, row, w); w.damaged || d.model.damaged || coder.Unread() < 0 {
				return settled, false
			}
		}
	}
	for i := range h.scans {
		w := &d.writers[i]
		if w.endRun(); w.damaged || w.next < len(w.out) || coder.Unread() != 0 || choices.coder.Unread() != 0 {
			return settled, false
		}
	}
	return settled, true
}

// layOut writes all of dst but the scans' own bytes, and starts a writer on each stretch of those.
func (d *workspace) layOut(dst, text []byte, hidden int, h *header, in *fields.Reader, choices *habits) (fits bool) {
	if len(d.writers) < len(h.scans) {
		d.writers = make([]scanWriter, len(h.scans))
	}
	out := fields.Reader{Rest: dst}
	put := func(s []byte) { copy(out.Bytes(len(s)), s) }
	for i := range h.scans {
		s := &h.scans[i]
		put(text[hidden:s.end])
		put(in.Section(len(dst)))
		w := bitWriter{held: in.Int(7)}
		w.pending = uint64(in.Int(1<<w.held - 1))
		w.out = out.Bytes(in.Int(len(dst)))
		put(in.Section(len(dst)))
		d.writers[i].start(newScanState(s, &d.picture, choices), w)
		hidden = s.end
	}
	return !in.Failed && !out.Failed && len(out.Rest) == 0
}

func abs(v int32) int32 { return max(v, -v) }

// last returns the place of the last AC coefficient that is not zero, or 0.
func (b *block) last() int {
	k := blockSize - 1
	for k > 0 && b[k] == 0 {
		k--
	}
	return k
}
