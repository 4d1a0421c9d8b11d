// Package lzwstream turns the LZW streams of .Z, GIF, TIFF and PDF files into their text, and
// rebuilds the very same bytes. The side information is the dialect, and the places where
// the stream differs from a greedy encoder's that never clears its table.
//
// All but find.go and stream.go is part of the format, which docs/transforms.md defines.
package lzwstream

import (
	"encoding/binary"

	"flexz/internal/fields"
	"flexz/internal/lzwcode"
)

// The number of a dialect is a GIF's code size, a .Z file's bits, or one of these.
const (
	goingOn     = 0 // the dialect and the table are the last piece's
	leastGIF    = 2
	leastZ      = 9
	latePDF     = 17 // EarlyChange 0
	earlyPDF    = 18 // and TIFF
	mostDialect = earlyPDF
)

func dialectOf(number int) lzwcode.Dialect {
	switch {
	case number < leastZ:
		return lzwcode.Dialect{Family: lzwcode.GIF, LiteralBits: number, TableBits: 12}
	case number < latePDF:
		return lzwcode.Dialect{Family: lzwcode.Z, LiteralBits: 8, TableBits: number}
	}
	return lzwcode.Dialect{Family: lzwcode.PDF, LiteralBits: 8, TableBits: 12, Early: number - latePDF}
}

// An event lies between two phrases.
type event int

const (
	cut       event = iota // the phrase before is not the longest
	clearCode              // comes next
	endCode                // comes next
	duplicate              // the next phrase is written by a later code than its first
	events
)

const (
	// leadBytes is how much of a piece's first code may lie before the piece.
	leadBytes = 2
	maxZeros  = 255       // bits before the first code
	maxCount  = 1<<16 + 7 // which stands for any greater count of codes with its low three bits
)

// Memory bounds what a Decoder holds.
func Memory(int) int64 { return tableMemory + 4*flushSize }

// flushSize is how many packed bytes are framed at once.
const flushSize = 1 << 10

// A Decoder keeps its table from one piece of a stream to the next. The zero value is ready.
type Decoder struct {
	table  table
	packer lzwcode.Packer
	frame  frame
	// otherCode is what a duplicate event has given for the next phrase, or 0.
	otherCode int
}

// Rebuild fills dst with the piece that has this text and side information, and reports whether they fit.
func (d *Decoder) Rebuild(dst, text, side []byte) bool {
	in := fields.Reader{Rest: side}
	if !d.start(&in) {
		return false
	}
	d.packer.Restart(in.Int(maxZeros))
	d.frame, d.otherCode = frame{dst: dst, drop: leadBytes, left: len(dst)}, 0
	if d.table.Family == lzwcode.GIF {
		d.frame.left, d.frame.sizes = in.Int(maxSubBlock), in.Section(len(side))
	}
	list := fields.Reader{Rest: in.Section(len(side))}
	for len(list.Rest) > 0 {
		n := list.Int(int(events)*(len(text)+1) - 1)
		if list.Failed || !d.write(text[:n/int(events)]) {
			return false
		}
		switch text, d.otherCode = text[n/int(events):], 0; event(n) % events {
		case clearCode:
			d.packer.Clear()
			d.table.clear()
		case endCode:
			d.packer.Put(uint16(d.table.Clear() + 1))
		case duplicate:
			d.otherCode = list.Int(1<<d.packer.Dialect.Width(int(min(d.packer.Count, maxCount))) - 1)
		}
		d.flush(flushSize)
	}
	fits := d.write(text)
	d.packer.Flush()
	d.flush(0)
	d.frame.finish()
	d.frame = frame{}
	for patched := (fields.Reader{Rest: dst}); len(in.Rest) > 0 && fits; fits = !patched.Failed && !in.Failed {
		patched.Bytes(in.Int(len(dst)))
		patch := in.Section(len(dst))
		copy(patched.Bytes(len(patch)), patch)
	}
	return fits && !in.Failed && !list.Failed
}

// start reads the dialect, and the codes that fill the table.
func (d *Decoder) start(in *fields.Reader) (ok bool) {
	number, t := in.Int(mostDialect), &d.table
	if number < leastGIF {
		return number == goingOn && t.slots != nil
	}
	t.start(dialectOf(number))
	count := in.Int(maxCount)
	d.packer.Dialect, d.packer.Count = t.Dialect, int64(count)
	for codes := in.Bytes(2 * min(count, t.Room()+1)); len(codes) >= 2; codes = codes[2:] {
		code := int(binary.LittleEndian.Uint16(codes))
		if !t.accepts(code) {
			return false
		}
		t.begin(t.first(code))
		t.previous = t.original(code)
	}
	return true
}

// write cuts text greedily. It fails if a byte is no literal of the dialect.
func (d *Decoder) write(text []byte) bool {
	for t := &d.table; len(text) > 0; d.flush(flushSize) {
		if int(text[0]) >= t.Clear() {
			return false
		}
		t.begin(text[0])
		var n int
		t.previous, n = t.longest(text)
		if d.otherCode == 0 {
			d.otherCode = t.previous
		}
		d.packer.Put(uint16(d.otherCode))
		text, d.otherCode = text[n:], 0
	}
	return true
}

// flush frames the packed bytes, if there are at least so many.
func (d *Decoder) flush(least int) {
	if len(d.packer.Out) >= least {
		d.frame.write(d.packer.Out)
		d.packer.Out = d.packer.Out[:0]
	}
}
