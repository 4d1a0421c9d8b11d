package lzwstream

import (
	"bytes"
	"encoding/binary"

	"flexz/codec/internal/transform/piece"
)

const (
	zMagic     = "\x1F\x9D"
	zBlockMode = 0x80 // plus the bits, in the byte after that
	gifMagic   = "GIF8"
	gifImage   = ','
	// highClear is the first byte of a TIFF or PDF stream: most of its clear code.
	highClear = 0x80
)

// Signatures returns how a .Z file and a GIF start; a GIF's image after the end of any other
// part; and a clear code and a literal with the high bit first.
func Signatures() []string {
	pairs := []string{zMagic, gifMagic[:2], string([]byte{0, gifImage})}
	for second := range byte(0x40) {
		pairs = append(pairs, string([]byte{highClear, second}))
	}
	return pairs
}

// LeastSize returns the fewest bytes of a piece that pay. Chance makes short streams that never end.
func LeastSize(p piece.Piece, _ bool) int {
	if p.Broken {
		return 512
	}
	return 48
}

// Header returns the byte that tells the dialect of a stream whose signature is at text[at], or -1.
func Header(text []byte, at int) (start, searched int) {
	switch src := text[at:]; {
	case len(src) < 16:
	case string(src[:2]) == zMagic && zBlockMode+leastZ <= src[2] && src[2] < zBlockMode+latePDF && src[4]&1 == 0:
		return at + 2, 0
	case string(src[:4]) == gifMagic:
		const screenSize, flagsAt = 13, 10
		return gifCodeSize(text, at+screenSize+paletteSize(src[flagsAt])), 0
	case src[0] == 0:
		return gifCodeSize(text, at+1), 0
	case src[0] == highClear && startsGreedily(src):
		return at, 0
	}
	return -1, 0
}

func paletteSize(flags byte) int { return int(flags>>7) * 6 << (flags & 7) }

// gifCodeSize returns where the code size is, if an image starts at text[at] and its codes with a literal or a clear; or -1.
func gifCodeSize(text []byte, at int) int {
	const widthAt, heightAt, flagsAt, reservedFlags, size = 5, 7, 9, 0x18, 10
	image := text[min(at, len(text)):]
	if len(image) < size || image[0] != gifImage || image[flagsAt]&reservedFlags != 0 ||
		bytes.HasPrefix(image[widthAt:], []byte{0, 0}) || bytes.HasPrefix(image[heightAt:], []byte{0, 0}) {
		return -1
	}
	at += size + paletteSize(image[flagsAt])
	data := text[min(at, len(text)):]
	if len(data) < 4 || data[0] < leastGIF || data[0] >= leastZ || data[1] < 2 ||
		binary.LittleEndian.Uint16(data[2:])&(2<<data[0]-1) > 1<<data[0] {
		return -1
	}
	return at
}

// highCodes reads the codes after the clear at the front of src, until codes is full, or
// src or the table ends. It reports whether each was in the table.
func highCodes(codes []uint16, src []byte, dialect int) (n int, valid bool) {
	d := dialectOf(dialect)
	for bit := d.Width(0); n < len(codes) && bit/8+4 <= len(src); n++ {
		code := int(binary.BigEndian.Uint32(src[bit/8:]) << (bit % 8) >> (32 - d.Width(n)))
		if code >= d.Clear() && (code < d.FirstFree() || code >= d.FirstFree()+n) {
			return n, code < d.FirstFree()
		}
		codes[n], bit = uint16(code), bit+d.Width(n)
	}
	return n, true
}

// startsGreedily is a quick test of a stream that has no header. A greedy encoder repeats no pair of codes.
func startsGreedily(src []byte) bool {
	var codes [24]uint16
	if src[1] >= 0x40 || src[2]|src[3]|src[4] == 0 {
		return false
	}
	n, _ := highCodes(codes[:], src, earlyPDF)
	for i := 1; i < n && n == len(codes); i++ {
		for j := 1; j < i; j++ {
			if codes[i] == codes[j] && codes[i-1] == codes[j-1] {
				return false
			}
		}
	}
	return n == len(codes)
}

// dialectAt returns the number of the dialect of a stream that Header has found, and how many bytes tell that.
func dialectAt(src []byte) (number, size int) {
	if src[0] != highClear {
		return int(src[0] &^ zBlockMode), 1
	}
	var codes [400]uint16 // some way past the first change of width
	if _, valid := highCodes(codes[:], src, earlyPDF); !valid {
		return latePDF, 0
	}
	return earlyPDF, 0
}
