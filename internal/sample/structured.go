package sample

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
)

// program returns n bytes in which made-up instructions alternate with what
// refer appends: a mention of a function or of a global at target.
func program(seed uint64, n int, refer func(code []byte, target uint32, call bool) []byte) []byte {
	rng := rand.NewPCG(seed, 2)
	var code []byte
	for len(code) < n {
		for range rng.Uint64() % 6 {
			code = binary.LittleEndian.AppendUint32(code, 0x48C18941+uint32(rng.Uint64()%24)*0x010207)
		}
		target := uint32(rng.Uint64()%(1<<(rng.Uint64()%8))) * 0x1230
		code = refer(code, target, rng.Uint64()%4 > 0)
	}
	return code[:n]
}

// X86 returns n bytes with the calls and the globals of x86-64 code.
func X86(seed uint64, n int) []byte {
	return program(seed, n, func(code []byte, target uint32, call bool) []byte {
		if call {
			code = append(code, 0xE8)
		} else {
			code = append(code, 0x48, 0x8B, 0x05)
		}
		return binary.LittleEndian.AppendUint32(code, target-uint32(len(code)+4))
	})
}

// ARM64 returns n bytes with the calls and the globals of arm64 code.
func ARM64(seed uint64, n int) []byte {
	return program(seed, n, func(code []byte, target uint32, call bool) []byte {
		if call {
			return binary.LittleEndian.AppendUint32(code, 0x94000000|(target-uint32(len(code)))<<4>>6)
		}
		pages := target>>10 - uint32(len(code))>>12
		return binary.LittleEndian.AppendUint32(code, 0x90000000|pages&3<<29|pages&0x1FFFFC<<3)
	})
}

// Grid returns n bytes of a rough landscape, in rows of width numbers that each
// take size bytes.
func Grid(seed uint64, n, width, size int, bigEndian bool) []byte {
	rng := rand.NewPCG(seed, 3)
	ridges, slope := make([]uint64, width), uint64(0)
	for x := 1; x < width; x++ {
		ridges[x] = ridges[x-1] + rng.Uint64()%(16<<(2*size))
	}
	var data []byte
	for i := 0; len(data) < n; i++ {
		if i%width == 0 {
			slope += rng.Uint64() % (1 << (4 * size))
		}
		height := ridges[i%width] + slope + rng.Uint64()%4
		if bigEndian {
			data = binary.BigEndian.AppendUint64(data, height<<(64-8*size))[:len(data)+size]
		} else {
			data = binary.LittleEndian.AppendUint64(data, height)[:len(data)+size]
		}
	}
	return data[:n]
}

// Log returns n bytes of lines whose fields change a little from one to the next.
func Log(seed uint64, n int) []byte {
	rng := rand.NewPCG(seed, 4)
	var text []byte
	for second := uint64(0); len(text) < n; second += rng.Uint64() % 5 {
		text = fmt.Appendf(text, "%02d:%02d:%02d;host%d;GET /%s;%d\n", second/3600%24, second/60%60, second%60,
			rng.Uint64()%7, Words(rng.Uint64()%50, 4+int(rng.Uint64()%3)*4), 200+rng.Uint64()%9/8*204)
	}
	return text[:n]
}

// Revised returns a new version of text, as a linker would leave it. About one word in every so
// many bytes has grown by one of a few amounts, and some stretches are new, gone or moved.
func Revised(seed uint64, text []byte, every int) (revised []byte) {
	rng := rand.New(rand.NewPCG(seed, 7))
	amounts := [...]uint32{16, 200, 0x1F0, 1<<32 - 48}
	for rest := text; len(rest) > 0; {
		n := min(1+rng.IntN(1+len(text)/8), len(rest))
		part := slices.Clone(rest[:n])
		for at := rng.IntN(every); at+4 <= n; at += 4 + rng.IntN(2*every) {
			binary.LittleEndian.PutUint32(part[at:], binary.LittleEndian.Uint32(part[at:])+amounts[rng.IntN(len(amounts))])
		}
		moved := rest[rng.IntN(len(rest)):]
		revised = append(append(revised, part...), Random(rng.Uint64(), rng.IntN(20), 256)...)
		revised, rest = append(revised, moved[:min(len(moved), rng.IntN(300))]...), rest[min(n+rng.IntN(100), len(rest)):]
	}
	return revised
}
