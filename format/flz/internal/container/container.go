// Package container lays out the records of a .flz archive, as docs/format.md
// specifies them.
package container

import (
	"encoding/binary"
	"hash/crc32"

	"flexz/codec"
	"flexz/internal/magic"
)

// Sizes and markers of the records.
const (
	Version    = 1
	StartSize  = len(magic.FLZStart) + 1
	HeaderSize = 28
	EndSize    = 13
	EndMarker  = 0xFF
	MaxBlock   = 1 << 30
)

var order = binary.LittleEndian

// Checksum is CRC-32C.
func Checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

// AppendStart appends the magic and the version.
func AppendStart(dst []byte) []byte { return append(append(dst, magic.FLZStart...), Version) }

// A Header comes before each block's payload.
type Header struct {
	Method                codec.Method
	Index                 uint32
	TextSize, PayloadSize uint32
	TextSum, PayloadSum   uint32
}

// Append appends the header and its checksum.
func (h Header) Append(dst []byte) []byte {
	dst = append(dst, h.Method[:]...)
	for _, field := range [...]uint32{h.Index, h.TextSize, h.PayloadSize, h.TextSum, h.PayloadSum} {
		dst = order.AppendUint32(dst, field)
	}
	return order.AppendUint32(dst, Checksum(dst[len(dst)-HeaderSize+4:]))
}

// ParseHeader reads HeaderSize bytes, and reports whether their checksum holds.
func ParseHeader(b []byte) (h Header, ok bool) {
	return Header{
		codec.Method(b),
		order.Uint32(b[4:]), order.Uint32(b[8:]), order.Uint32(b[12:]), order.Uint32(b[16:]), order.Uint32(b[20:]),
	}, order.Uint32(b[24:]) == Checksum(b[:24])
}

// A Tally sums up an archive's blocks for its end record.
type Tally struct {
	Blocks uint32
	Size   uint64
	chain  uint32
}

// Add counts the next block.
func (t *Tally) Add(h Header) {
	t.Blocks++
	t.Size += uint64(h.TextSize)
	t.chain = crc32.Update(t.chain, crc32.MakeTable(crc32.Castagnoli), h.Append(nil)[:HeaderSize-4])
}

// AppendEnd appends the end record.
func (t Tally) AppendEnd(dst []byte) []byte {
	return order.AppendUint32(order.AppendUint64(append(dst, EndMarker), t.Size), t.chain)
}
