package chosen

import (
	"math/bits"
	"unsafe"

	"flexz/codec/internal/pathmodel"
	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// A match is earlier text that is followed along, through mismatches too.
type match struct {
	source int   // of the byte that it expects; 0 if there is no match
	length int   // of its latest run of hits
	misses uint8 // a bit for each of the last eight bytes
}

func (r *match) advance(text []byte, b byte) {
	if r.source == 0 {
		return
	}
	r.misses <<= 1
	r.length++
	if text[r.source] != b {
		r.length, r.misses = 0, r.misses|1
	}
	r.source++
}

const matchStates, strengths = 256 + pathmodel.Quanta, 12

// state says how well a match has done of late, and strength says so roughly.
func (r *match) state() uint32 {
	if r.length >= 8 {
		return 256 + uint32(pathmodel.Quantise(r.length/2))
	}
	return uint32(r.misses)
}

func (r *match) strength() uint32 {
	if r.length >= 8 {
		return 8 + uint32(min(bits.Len(uint(r.length))-4, 3))
	}
	return uint32(min(max(bits.OnesCount8(r.misses), 1), 4)-1)*2 + uint32(r.misses&1)
}

const (
	// A match is looked up by keyBytes bytes, and taken up two bytes later, so
	// that neither its slot nor its text is waited for.
	keyBytes     = 5
	shortestNew  = keyBytes + 2
	trustedAfter = 16
)

// A matchModel follows the last two matches that were found, the latest first.
type matchModel struct {
	seen      []uint32 // by hash of some bytes: the position that last followed them
	slot      *uint32
	candidate int
	latest    [2]match
}

func (r *matchModel) reset(size int) {
	*r = matchModel{seen: arena.Zeroed(r.seen, pathmodel.MatchSlots(size))}
	r.slot = &r.seen[0]
}

// advance takes in the byte that s took in last.
func (r *matchModel) advance(s *contextState) {
	first := &r.latest[0]
	first.advance(s.text, byte(s.Recent))
	r.latest[1].advance(s.text, byte(s.Recent))
	if at := r.candidate + 2; r.candidate > 0 && at != first.source && first.length < trustedAfter {
		n := 0
		for n < min(pathmodel.LongestVerified, at) && s.text[at-1-n] == s.text[s.pos-1-n] {
			n++
		}
		if n >= shortestNew && n > first.length {
			r.latest = [2]match{{source: at, length: n}, *first}
		}
	}
	r.candidate, *r.slot = int(*r.slot), uint32(s.pos-1)
	r.slot = &r.seen[pathmodel.Index(s.Recent<<(64-8*keyBytes)*pathmodel.HashFactor, len(r.seen))]
	text := unsafe.Pointer(&s.text[r.candidate])
	cpu.PrefetchEach(unsafe.Pointer(r.slot), text, text, text)
}
