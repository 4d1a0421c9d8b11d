package filter

import (
	"bytes"
	"encoding/binary"
)

// x86-64 code names a function or a global by its distance, which differs at
// each mention. The BCJ filter makes those addresses absolute. Jumps mostly stay
// within a function, and repeat as well left alone.
const x86Call = 0xE8

// An operand follows the bytes a and b if leads[a] & ends[b] is not 0.
var leads, ends = func() (leads, ends [256]uint8) {
	const call, global = 1, 2
	for b := range leads {
		leads[b] = call
		if b&0xC7 == 0x05 { // the ModRM byte of an address that is relative to RIP
			ends[b] = global
		}
	}
	ends[x86Call] = call
	for _, opcode := range []byte{
		0x03, 0x2B, 0x39, 0x3B, 0x63, 0x80, 0x81, 0x83, 0x88, 0x89, 0x8B, 0x8D, 0xC6, 0xC7, 0xF6, 0xFF,
		0x10, 0x11, 0x28, 0x29, 0x2E, 0x2F, 0x58, 0x59, 0x6F, 0x7E, 0xB6, 0xB7, // after 0F
	} {
		leads[opcode] |= global
	}
	return leads, ends
}()

// isNear reports whether an operand's last byte puts it within 16 MiB.
func isNear(last byte) bool { return last+1 < 2 }

// near sign-extends 25 bits, so that an operand stays near.
func near(value uint32) uint32 { return uint32(int32(value<<7) >> 7) }

// applyX86 goes backwards and undoX86 forwards, so each step is undone on just
// the bytes that it left, even where operands overlap.
func applyX86(code []byte, origin uint32) {
	for at := len(code) - 4; at >= 2; at-- {
		if b := code[at-2 : at+4]; leads[b[0]]&ends[b[1]] != 0 && isNear(b[5]) {
			binary.LittleEndian.PutUint32(b[2:], near(binary.LittleEndian.Uint32(b[2:])+origin+uint32(at)))
		}
	}
}

func undoX86(code []byte, origin uint32) {
	for at := 2; at+4 <= len(code); at++ {
		if b := code[at-2 : at+4]; leads[b[0]]&ends[b[1]] != 0 && isNear(b[5]) {
			binary.LittleEndian.PutUint32(b[2:], near(binary.LittleEndian.Uint32(b[2:])-origin-uint32(at)))
		}
	}
}

// x86Calls appends what look like the calls in text[start:end].
func x86Calls(calls []branch, text []byte, start, end int) []branch {
	for at := start; at+5 <= end; {
		n := bytes.IndexByte(text[at:end-4], x86Call)
		if n < 0 {
			break
		}
		at += n + 1
		if isNear(text[at+3]) {
			calls = append(calls, branch{uint32(at), binary.LittleEndian.Uint32(text[at:])})
			at += 4
		}
	}
	return calls
}
