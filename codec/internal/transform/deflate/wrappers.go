package deflate

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"math/bits"

	"flexz/codec/internal/transform/piece"
)

const (
	leastVouched = 32  // if it ends well, and has a checksum or a long signature
	leastOther   = 256 // since chance makes short ones
)

// LeastSize returns the fewest bytes for which a piece such as p is worth recording.
func LeastSize(p piece.Piece, vouched bool) int {
	if vouched && p.Last && !p.Broken {
		return leastVouched
	}
	return leastOther
}

// isZlib tests a header of RFC 1950: method 8, any window, no preset dictionary, and a multiple of 31.
func isZlib(method, flags byte) bool {
	return method&0x8F == 8 && flags&0x20 == 0 && (int(method)<<8|int(flags))%31 == 0
}

// ZlibSignatures returns every zlib header.
func ZlibSignatures() (pairs []string) {
	for i := range 8 << 8 { // the windows, and the flags
		if method := byte(i>>8<<4 | 8); isZlib(method, byte(i)) {
			pairs = append(pairs, string([]byte{method, byte(i)}))
		}
	}
	return pairs
}

// ZlibHeader returns the end of a zlib header at text[at], or -1.
func ZlibHeader(text []byte, at int) (start, searched int) {
	if !isZlib(text[at], text[at+1]) || !mayStart(text[at+2:]) {
		return -1, 0
	}
	return at + 2, 0
}

func blockType(src []byte) byte { return src[0] >> 1 & 3 }

// mayStart is a quick test of a first block, since x86 code is full of zlib headers.
// It passes a block that is cut too short to tell.
func mayStart(src []byte) bool {
	if len(src) < 5 { // the header of a stored block
		return true
	}
	switch blockType(src) {
	case stored:
		return binary.LittleEndian.Uint16(src[1:]) == ^binary.LittleEndian.Uint16(src[3:])
	case fixed:
		// The seven-bit codes are below 24. All but 0, which ends the block, are matches with nothing to copy.
		code := bits.Reverse16(binary.LittleEndian.Uint16(src)>>3) >> 9
		return code == 0 || code >= 24
	case dynamic:
		return src[0]>>3 <= lengthCodes
	}
	return false
}

// IsChance reports whether a first piece with a zlib header and no checksum is probably of no
// stream. Chance makes stored blocks in programs, and much text is valid in the fixed code,
// though it then unpacks to less than a sixteenth more.
func IsChance(src []byte, p piece.Piece) bool {
	barelyGrows := p.Size >= leastOther && len(p.Text) < p.Size+p.Size/16
	return blockType(src) == stored && p.Last || blockType(src) == fixed && (p.Last || barelyGrows)
}

// AppendZlibFields appends what follows the stream of text in zlib's format.
func AppendZlibFields(dst, text []byte, _ int) []byte {
	return binary.BigEndian.AppendUint32(dst, adler32.Checksum(text))
}

// GzipSignature starts a header of RFC 1952.
const GzipSignature = "\x1F\x8B"

// GzipHeader returns the end of a gzip header at text[at], or -1, and how many bytes
// it searched for the ends of strings.
func GzipHeader(text []byte, at int) (start, searched int) {
	const (
		fixedSize = 10
		maxString = 1 << 16

		hasCRC, hasExtra, hasName, hasComment, reserved = 2, 4, 8, 16, 0xE0
	)
	src := text[at:]
	if len(src) < fixedSize+2 || string(src[:3]) != GzipSignature+"\x08" || src[3]&reserved != 0 { // 8 is Deflate
		return -1, 0
	}
	flags, size := src[3], fixedSize
	if flags&hasExtra != 0 {
		size += 2 + int(binary.LittleEndian.Uint16(src[size:]))
	}
	for _, flag := range [...]byte{hasName, hasComment} {
		if flags&flag == 0 {
			continue
		}
		field := src[min(size, len(src)):min(size+maxString, len(src))]
		n := bytes.IndexByte(field, 0)
		if n < 0 {
			return -1, searched + len(field)
		}
		size, searched = size+n+1, searched+n
	}
	if flags&hasCRC != 0 {
		size += 2
	}
	return at + size, searched
}

// AppendGzipFields appends what follows the stream of text in gzip's format.
func AppendGzipFields(dst, text []byte, _ int) []byte {
	dst = binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(text))
	return binary.LittleEndian.AppendUint32(dst, uint32(len(text)))
}
