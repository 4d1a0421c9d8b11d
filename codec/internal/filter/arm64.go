package filter

import "encoding/binary"

// arm64 code names a function by its distance in instructions (BL), and a global
// by its distance in pages (ADRP). The BCJ filter makes both absolute.
const (
	arm64Page = 4096
	blOffset  = 1<<26 - 1
	// Only pages within 512 MiB are converted, which spares most other data.
	pageBits = 18
)

func isBL(instruction uint32) bool { return instruction>>26 == 0x25 }

// adrpPages returns an ADRP's distance, and whether it is one to convert.
func adrpPages(instruction uint32) (pages uint32, ok bool) {
	pages = instruction>>29&3 | instruction>>3&0x1FFFFC
	return pages, instruction&0x9F000000 == 0x90000000 && (pages+1<<(pageBits-1))&0x1FFFFF < 1<<pageBits
}

// convertARM64 adds each instruction's address, times sign, to its operand.
func convertARM64(code []byte, origin, sign uint32) {
	for at := 0; at+4 <= len(code); at += 4 {
		instruction, address := binary.LittleEndian.Uint32(code[at:]), origin+uint32(at)
		if isBL(instruction) {
			binary.LittleEndian.PutUint32(code[at:], instruction&^blOffset|(instruction+address/4*sign)&blOffset)
		} else if pages, ok := adrpPages(instruction); ok {
			pages = uint32(int32((pages+address/arm64Page*sign)<<(32-pageBits)) >> (32 - pageBits))
			binary.LittleEndian.PutUint32(code[at:], instruction&0x9F00001F|pages&3<<29|pages&0x1FFFFC<<3)
		}
	}
}

// arm64Calls appends what look like the calls in text[start:end], if
// instructions begin at start.
func arm64Calls(calls []branch, text []byte, start, end int) []branch {
	for at := start; at+4 <= end; at += 4 {
		if last := text[at+3]; last == 0x94 || last == 0x97 { // within 64 MiB, on or back
			calls = append(calls, branch{uint32(at), binary.LittleEndian.Uint32(text[at:]) << 6 >> 4})
		}
	}
	return calls
}

// arm64Pages is arm64Calls for the ADRP instructions.
func arm64Pages(refs []branch, text []byte, start, end int) []branch {
	for at := start; at+4 <= end; at += 4 {
		if pages, ok := adrpPages(binary.LittleEndian.Uint32(text[at:])); ok {
			refs = append(refs, branch{uint32(at), pages * arm64Page})
		}
	}
	return refs
}
