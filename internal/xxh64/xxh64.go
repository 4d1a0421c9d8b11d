// Package xxh64 takes the XXH64 checksum with seed 0. The library for that has assembly which
// cannot be turned off while a program runs, so this has its twin in Go for cpu.Portable.
package xxh64

import (
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/cespare/xxhash/v2"

	"flexz/internal/cpu"
)

// A Digest sums what is written to it, and never fails.
type Digest interface {
	io.Writer
	Sum64() uint64
}

// New returns the digest of no bytes.
func New() Digest {
	if cpu.Portable {
		return &twin{lanes: [4]uint64{(prime1 + prime2) % (1 << 64), prime2, 0, 1<<64 - prime1}}
	}
	return xxhash.New()
}

const (
	prime1 = 0x9E3779B185EBCA87
	prime2 = 0xC2B2AE3D27D4EB4F
	prime3 = 0x165667B19E3779F9
	prime4 = 0x85EBCA77C2B2AE63
	prime5 = 0x27D4EB2F165667C5
)

type twin struct {
	lanes  [4]uint64
	stripe [32]byte // whose first size%32 bytes are not in the lanes yet
	size   uint64
}

func round(lane uint64, word uint64) uint64 { return bits.RotateLeft64(lane+word*prime2, 31) * prime1 }

func (t *twin) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		n := copy(t.stripe[t.size%32:], rest)
		if rest, t.size = rest[n:], t.size+uint64(n); t.size%32 == 0 {
			for i, lane := range t.lanes {
				t.lanes[i] = round(lane, binary.LittleEndian.Uint64(t.stripe[8*i:]))
			}
		}
	}
	return len(p), nil
}

func (t *twin) Sum64() uint64 {
	var sum uint64 = prime5
	if t.size >= 32 {
		sum = 0
		for i, by := range [...]int{1, 7, 12, 18} {
			sum += bits.RotateLeft64(t.lanes[i], by)
		}
		for _, lane := range t.lanes {
			sum = (sum^round(0, lane))*prime1 + prime4
		}
	}
	sum += t.size
	rest := t.stripe[:t.size%32]
	for ; len(rest) >= 8; rest = rest[8:] {
		sum = bits.RotateLeft64(sum^round(0, binary.LittleEndian.Uint64(rest)), 27)*prime1 + prime4
	}
	if len(rest) >= 4 {
		sum, rest = bits.RotateLeft64(sum^uint64(binary.LittleEndian.Uint32(rest))*prime1, 23)*prime2+prime3, rest[4:]
	}
	for _, b := range rest {
		sum = bits.RotateLeft64(sum^uint64(b)*prime5, 11) * prime1
	}
	sum = (sum ^ sum>>33) * prime2
	sum = (sum ^ sum>>29) * prime3
	return sum ^ sum>>32
}
