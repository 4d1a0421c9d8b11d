package transform

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"flexz/codec/internal/transform/png"
)

// signatures has, for each pair of bytes read little-endian, the kind of header that
// it may start. For PNG it is the chunk's type, and for zip any of its headers.
var signatures [1 << 16]kind

func init() {
	for pair, k := range map[string]kind{"\x1F\x8B": kindGzip, "PK": kindZipDescriptor, "ID": kindPNG, "fd": kindPNG} {
		signatures[binary.LittleEndian.Uint16([]byte(pair))] = k
	}
	// RFC 1950: method 8, any window and level, no preset dictionary, and a multiple of 31.
	for method := 0x08; method <= 0x78; method += 0x10 {
		for flags := range 256 {
			if flags&0x20 == 0 && (method<<8|flags)%31 == 0 {
				signatures[flags<<8|method] = kindZlib
			}
		}
	}
}

// nextSignature returns the first position from at on with a signature, or len(text).
func nextSignature(text []byte, at int) int {
	for ; at+8 <= len(text); at += 7 {
		v := binary.LittleEndian.Uint64(text[at:])
		if signatures[uint16(v)]|signatures[uint16(v>>8)]|signatures[uint16(v>>16)]|signatures[uint16(v>>24)]|
			signatures[uint16(v>>32)]|signatures[uint16(v>>40)]|signatures[uint16(v>>48)] != kindEnd {
			break
		}
	}
	for ; at+2 <= len(text); at++ {
		if signatures[binary.LittleEndian.Uint16(text[at:])] != kindEnd {
			return at
		}
	}
	return len(text)
}

// findHeader moves f.header to the next one at or after floor.
func (f *finder) findHeader(floor int) {
	f.passTo(max(f.searched, floor))
	for {
		at := nextSignature(f.text, f.searched+min(f.allowance.debt(), len(f.text)))
		f.passTo(at + 1)
		if at == len(f.text) {
			f.header, f.headerFrom = candidate{}, at
			return
		}
		found := f.parseHeader(at)
		if found.kind != kindEnd && floor <= found.start && found.start < len(f.text) {
			found.header = min(at, found.start)
			f.header, f.headerFrom = found, found.header
			return
		}
	}
}

func (f *finder) passTo(at int) {
	f.allowance.earn(at - f.searched)
	f.searched = at
}

func (f *finder) parseHeader(at int) candidate {
	src := f.text[at:]
	switch signatures[binary.LittleEndian.Uint16(src)] {
	case kindZlib:
		if mayStartDeflate(src[2:]) {
			return candidate{kind: kindZlib, start: at + 2}
		}
	case kindGzip:
		size, searched := gzipHeaderSize(src)
		f.allowance.stringSearch(searched)
		if size > 0 {
			return candidate{kind: kindGzip, start: at + size}
		}
	case kindPNG:
		const lengthSize = 4
		if at >= lengthSize && png.Starts(f.text[at-lengthSize:]) {
			return candidate{kind: kindPNG, start: at - lengthSize, stream: new(png.Stream)}
		}
	default:
		return parseZip(src, at)
	}
	return candidate{}
}

// The types of a Deflate block.
const (
	storedBlock = iota
	fixedBlock
	dynamicBlock
)

func blockType(src []byte) byte { return src[0] >> 1 & 3 }

// mayStartDeflate is a quick test of a first block, since x86 code is full of zlib headers.
// It passes a block that is cut too short to tell.
func mayStartDeflate(src []byte) bool {
	if len(src) < 5 {
		return true
	}
	switch blockType(src) {
	case storedBlock:
		return binary.LittleEndian.Uint16(src[1:]) == ^binary.LittleEndian.Uint16(src[3:])
	case fixedBlock:
		// The seven-bit codes are below 24. All but 0, which ends the block, are matches with nothing to copy.
		code := bits.Reverse16(binary.LittleEndian.Uint16(src)>>3) >> 9
		return code == 0 || code >= 24
	case dynamicBlock:
		const maxLengthCodes = 29
		return src[0]>>3 <= maxLengthCodes
	}
	return false
}

const methodDeflate = 8

// gzipHeaderSize returns the size of a header of RFC 1952, or 0, and how many bytes
// it searched for the ends of strings.
func gzipHeaderSize(src []byte) (size, searched int) {
	const (
		fixedSize = 10
		maxString = 1 << 16

		hasCRC, hasExtra, hasName, hasComment, reserved = 2, 4, 8, 16, 0xE0
	)
	if len(src) < fixedSize+2 || src[2] != methodDeflate || src[3]&reserved != 0 {
		return 0, 0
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
			return 0, searched + len(field)
		}
		size, searched = size+n+1, searched+n
	}
	if flags&hasCRC != 0 {
		size += 2
	}
	return size, searched
}

// parseZip reads a local or central header at src, which is at that position. A stream
// ends itself, so the sizes do not matter, nor whether they are in zip64 or come after it.
func parseZip(src []byte, at int) candidate {
	const (
		localMethod, localRecord, localLengths, localSize = 8, 14, 26, 30
		centralRecord                                     = 16
	)
	field := func(offset int) int { return int(binary.LittleEndian.Uint16(src[offset:])) }
	switch {
	case len(src) < localSize:
	case string(src[:4]) == "PK\x03\x04" && field(localMethod) == methodDeflate:
		start := at + localSize + field(localLengths) + field(localLengths+2)
		return candidate{kind: kindZipDescriptor, start: start, record: at + localRecord}
	case string(src[:4]) == "PK\x01\x02":
		return candidate{kind: kindZipRecord, start: at + centralRecord}
	}
	return candidate{}
}
