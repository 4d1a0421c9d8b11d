package container

import (
	"hash/crc32"
	"io"
	"math/bits"
	"slices"
	"sync"
)

// Checksum is the CRC-32C of the parts, joined.
func Checksum(parts ...[]byte) (sum uint32) {
	for _, part := range parts {
		sum = extend(sum, part)
	}
	return sum
}

// extend returns the checksum of data after bytes whose checksum is sum.
func extend(sum uint32, data []byte) uint32 {
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// ChecksumAt returns the checksum of the bytes of src from one offset up to another.
// src must read as zeros where it cannot be read.
func ChecksumAt(src io.ReaderAt, from, to int64) (sum uint32) {
	for buffer := make([]byte, min(to-from, 1<<16)); from < to; from += int64(len(buffer)) {
		buffer = buffer[:min(to-from, int64(len(buffer)))]
		_, _ = src.ReadAt(buffer, from)
		sum = extend(sum, buffer)
	}
	return sum
}

// An inverse runs the CRC backwards. It has a table for each byte of the register.
type inverse [4][256]uint32

var inverseTables = sync.OnceValue(func() *inverse {
	var tables inverse
	for lane := range tables {
		for b := range tables[lane] {
			register := uint32(b) << (8 * lane)
			for range 32 {
				carry := register >> 31
				register = (register^crc32.Castagnoli*carry)<<1 | carry
			}
			tables[lane][b] = register
		}
	}
	return &tables
})

// beforeWord takes the register after a word of four bytes. It returns the register
// before that word, XOR the word.
func (t *inverse) beforeWord(register uint32) uint32 {
	return t[0][byte(register)] ^ t[1][byte(register>>8)] ^ t[2][byte(register>>16)] ^ t[3][register>>24]
}

// A Correction is the bits to flip in the byte at an index.
type Correction struct {
	At   int
	Flip byte
}

// Corrections returns each change of one byte that gives data the checksum want, those
// of the fewest bits first. If one byte is wrong, its correction is among them. Whatever
// the damage, expect a false one for every 16 MiB.
//
// A CRC is linear, so the difference of two checksums is the checksum of the error alone.
// Run backwards, that shrinks to a single byte where the error lies.
func Corrections(data []byte, want uint32) (found []Correction) {
	tables, syndrome := inverseTables(), Checksum(data)^want
	for word := len(data) - 4; word > -4 && syndrome != 0; word -= 4 {
		syndrome = tables.beforeWord(syndrome)
		lane := bits.TrailingZeros32(syndrome) / 8
		if flip := syndrome >> (8 * lane); flip < 256 && word+lane >= 0 {
			found = append(found, Correction{word + lane, byte(flip)})
		}
	}
	slices.SortStableFunc(found, func(a, b Correction) int { return bits.OnesCount8(a.Flip) - bits.OnesCount8(b.Flip) })
	return found
}

// MethodFor returns h with the method and the window under which the header has the
// checksum sum. There is just one, since they fill the header's first word.
func (h Header) MethodFor(sum uint32) Header {
	tables, record, register := inverseTables(), h.Append(nil), ^sum
	for word := HeaderSize - 8; word > 0; word -= 4 {
		register = tables.beforeWord(register) ^ order.Uint32(record[word:])
	}
	order.PutUint32(record, ^tables.beforeWord(register))
	h, _ = ParseHeader(record)
	return h
}
