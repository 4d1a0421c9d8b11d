// Package container lays out the records of a .flz archive, as docs/format.md
// specifies them, and scans a stream of them.
//
// A Scanner returns only headers that pass their checksum, stand in their order and
// name a known method. Every fault gives its offset in the stream.
package container

import (
	"encoding/binary"
	"errors"
	"fmt"

	"flexz/codec"
	"flexz/internal/magic"
)

// Sizes and markers of the records.
const (
	Version   = 1
	Start     = magic.FLZStart + string(rune(Version))
	StartSize = len(Start)
	// A series is archives that open with SeriesStart, and then SeriesClose and an end
	// record for all their blocks. No one flipped bit turns one start into another.
	SeriesStart = magic.FLZStart + "\xC1"
	SeriesClose = magic.FLZStart + "\x31"
	HeaderSize  = 28
	EndSize     = 13
	EndMarker   = 0xFF
	MaxBlock    = 1 << 30
	// LinkSlack is by how much a linked block's payload may exceed its text.
	LinkSlack = 32

	// These are added to the method's number. kindFlag alone marks metadata.
	linkedFlag, kindFlag = 0x80, 0x40
)

var order = binary.LittleEndian

// A Window says how far before itself a block may copy from. It is 0 in a block
// that is not linked, and otherwise 1 plus the header's window number.
type Window uint8

// WindowFor returns the smallest window of size bytes or more.
func WindowFor(size int64) Window {
	w := Window(1)
	for w.Size() < size {
		w++
	}
	return w
}

// Size returns the window's bytes.
func (w Window) Size() int64 {
	if w == 0 {
		return 0
	}
	return int64(4+(w-1)%4) << (16 + (w-1)/4)
}

// A Kind says what a block's text is.
type Kind uint8

const (
	// Plain is contents. If it is linked, its copies are exact.
	Plain Kind = iota
	// Edited is contents, and linked by copies that may have edits.
	Edited
	// Base and all later kinds are metadata, which is no part of the contents. A reader passes
	// over those that it does not know.
	Base
	// Index is a part of the index of the tar file in the contents.
	Index
)

// A Header comes before each block's payload.
type Header struct {
	Method                codec.Method
	Kind                  Kind
	Window                Window
	Index                 uint32
	TextSize, PayloadSize uint32
	TextSum, PayloadSum   uint32
}

// IsMetadata reports whether the block's text is no part of the contents.
func (h Header) IsMetadata() bool { return h.Kind >= Base }

// ContentSize returns how many bytes the block adds to the contents.
func (h Header) ContentSize() int64 {
	if h.IsMetadata() {
		return 0
	}
	return int64(h.TextSize)
}

// Append appends the header and its checksum.
func (h Header) Append(dst []byte) []byte {
	m := h.Method
	if h.Window > 0 {
		m[0], m[2] = m[0]|linkedFlag, m[2]|byte(h.Window-1)<<2
	}
	if h.IsMetadata() {
		m[2] |= byte(h.Kind-Base) << 2
	}
	if h.Kind != Plain {
		m[0] |= kindFlag
	}
	dst = append(dst, m[:]...)
	for _, field := range [...]uint32{h.Index, h.TextSize, h.PayloadSize, h.TextSum, h.PayloadSum} {
		dst = order.AppendUint32(dst, field)
	}
	return order.AppendUint32(dst, Checksum(dst[len(dst)-HeaderSize+4:]))
}

// ParseHeader reads HeaderSize bytes, and reports whether their checksum holds.
func ParseHeader(b []byte) (h Header, ok bool) {
	h = Header{
		codec.Method(b), Plain, 0,
		order.Uint32(b[4:]), order.Uint32(b[8:]), order.Uint32(b[12:]), order.Uint32(b[16:]), order.Uint32(b[20:]),
	}
	m := &h.Method
	switch m[0] & (linkedFlag | kindFlag) {
	case linkedFlag:
		m[2], h.Window = m[2]&3, Window(1+m[2]>>2)
	case linkedFlag | kindFlag:
		m[2], h.Window, h.Kind = m[2]&3, Window(1+m[2]>>2), Edited
	case kindFlag:
		m[2], h.Kind = m[2]&3, Base+Kind(m[2]>>2)
	}
	m[0] &^= linkedFlag | kindFlag
	return h, order.Uint32(b[24:]) == Checksum(b[:24])
}

// MayBeHeader is a quick test that every valid header passes.
func MayBeHeader(b []byte) bool {
	text := order.Uint32(b[8:])
	return text-1 < MaxBlock && order.Uint32(b[12:]) <= text+LinkSlack && b[1] <= 32
}

// CheckSizes reports sizes that no block can have.
func (h Header) CheckSizes() error {
	most := h.TextSize
	if h.Window > 0 {
		most += LinkSlack
	}
	if h.Kind == Base && (h.Index > 0 || h.Method != codec.Method{} || h.TextSize > LargestBaseRecord) {
		return errors.New("the record of a base is not a short, stored first block")
	}
	if h.TextSize == 0 || h.TextSize > MaxBlock || h.PayloadSize > most {
		return fmt.Errorf("a block declares %d bytes coded in %d", h.TextSize, h.PayloadSize)
	}
	return nil
}

// Totals sum up an archive's blocks for its end record.
type Totals struct {
	Blocks uint32
	Size   uint64
	chain  uint32
}

// Add counts the next block.
func (t *Totals) Add(h Header) {
	t.Blocks++
	t.Size += uint64(h.ContentSize())
	t.chain = extend(t.chain, h.Append(nil)[:HeaderSize-4])
}

// AppendEnd appends the end record.
func (t Totals) AppendEnd(dst []byte) []byte {
	return order.AppendUint32(order.AppendUint64(append(dst, EndMarker), t.Size), t.chain)
}

// SizeIn returns the size that an end record declares.
func SizeIn(end []byte) uint64 { return order.Uint64(end[1:]) }
