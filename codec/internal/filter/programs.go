package filter

// A branch is an operand's position, and the distance in bytes that it names.
type branch struct{ at, distance uint32 }

const targetBits = 10

// recurrences counts the branches that name a target as a recent one did. A
// target is the distance, plus the position that address makes of the branch's.
func recurrences(branches []branch, address func(at uint32) uint32) (count int) {
	var seen [1 << targetBits]uint32
	for _, b := range branches {
		target := b.distance + address(b.at)
		slot := &seen[hash(target, targetBits)]
		if *slot == target {
			count++
		}
		*slot = target
	}
	return count
}

func hash(value uint32, bits uint) uint32 { return value * 0x9E3779B1 >> (32 - bits) }

// profit says how many more calls repeat once they are absolute. It is negative
// in code that is not yet linked, whose distances are all 0.
func profit(calls []branch) int {
	if len(calls) < minProfit {
		return 0
	}
	return recurrences(calls, func(at uint32) uint32 { return at }) - recurrences(calls, func(uint32) uint32 { return 0 })
}

const minProfit = 6

// program returns the part that text[start:end] is, if it is machine code.
func (f *Filter) program(text []byte, start, end int) part {
	f.branches = x86Calls(f.branches[:0], text, start, end)
	if profit(f.branches) >= minProfit {
		return part{start: start, end: end, kind: x86}
	}
	// The last bytes of calls tell where the instructions begin.
	var votes [4]int
	for i, b := range text[start:min(end, start+sampleSize)] {
		if b == 0x94 || b == 0x97 {
			votes[(i+1)%4]++
		}
	}
	for phase, n := range votes {
		if 2*n > votes[0]+votes[1]+votes[2]+votes[3] {
			f.branches = arm64Calls(f.branches[:0], text, start+phase, end)
			if profit(f.branches) >= minProfit {
				return part{start: start + phase, end: end, kind: arm64}
			}
		}
	}
	return part{}
}

// originOf puts a part's most called function at address 0. Then two copies of a
// program are filtered alike, wherever they lie.
func (f *Filter) originOf(text []byte, p part) uint32 {
	if p.kind == x86 {
		f.branches = x86Calls(f.branches[:0], text, p.start, p.end)
		return uint32(p.start) - mostCalled(f.branches)
	}
	f.branches = arm64Calls(f.branches[:0], text, p.start, p.end)
	zero := mostCalled(f.branches)
	// Pages must keep their edges. A tar file shifts those by a multiple of 512.
	f.branches = arm64Pages(f.branches[:0], text, p.start, min(p.end, p.start+8*window))
	best, most := uint32(0), -1
	for shift := uint32(p.start % 4); shift < arm64Page; shift += 512 {
		if n := recurrences(f.branches, func(at uint32) uint32 { return (at - shift) &^ (arm64Page - 1) }); n > most {
			best, most = shift, n
		}
	}
	return uint32(p.start) - best - (zero-best)&^(arm64Page-1)
}

// mostCalled returns the target that is called most, or one near to that, by Boyer and
// Moore's majority vote in each slot.
func mostCalled(calls []branch) uint32 {
	var votes [1 << targetBits]struct {
		target uint32
		lead   int
	}
	best := &votes[0]
	for _, c := range calls {
		target := (c.at + c.distance) % (1 << 28)
		switch t := &votes[hash(target, targetBits)]; {
		case t.lead == 0 || t.target == target:
			t.target, t.lead = target, t.lead+1
			if t.lead > best.lead {
				best = t
			}
		default:
			t.lead--
		}
	}
	return best.target
}
