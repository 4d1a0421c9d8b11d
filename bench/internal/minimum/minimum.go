// Package minimum finds the fewest codes that can encode a text, as a shortest
// path: positions are vertices and usable phrases are edges.
//
// It is the check on the parsers, so it imports nothing of theirs. It builds
// each dictionary again from its definition, as a map of strings.
package minimum

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

// A Spec describes a dictionary, with the names of the command line.
type Spec struct {
	Dict, Full           string
	Bits, Growth, Window int
	// Longest bounds a match in the window, unless it is 0.
	Longest int
	// Letters is how many single bytes a dictionary starts with.
	Letters int
	Words   []string
	NewRule func() func(seen []byte, add func(start, end int))
	// Cuts are the ends of the output phrases, which fpa, fpap and lzfg follow.
	Cuts []int
}

// A Result is the shortest path to every position.
type Result struct {
	// Codes[i] is the fewest codes for text[:i].
	Codes []int32
	// Orphan is the first phrase that was at some time usable while the
	// phrase one byte shorter was not. It is empty if there was none.
	Orphan string

	previous []int32
}

// Fewest returns the fewest codes for the whole text.
func (r Result) Fewest() int { return int(r.Codes[len(r.Codes)-1]) }

// Cuts returns the ends of the phrases of one shortest parse.
func (r Result) Cuts() []int {
	var cuts []int
	for at := len(r.Codes) - 1; at > 0; at = int(r.previous[at]) {
		cuts = append(cuts, at)
	}
	slices.Reverse(cuts)
	return cuts
}

// sweepFrom is the text size above which edges that cannot matter are skipped.
const sweepFrom = 1 << 16

// Solve finds the shortest paths through text.
func Solve(text []byte, spec Spec) Result {
	r := Result{Codes: make([]int32, len(text)+1), previous: make([]int32, len(text)+1)}
	for i := range text {
		r.Codes[i+1] = math.MaxInt32
	}
	s := string(text)
	isMatch := func(a, b int) bool {
		return (spec.Longest == 0 || b-a <= spec.Longest) && strings.Contains(s[max(a-spec.Window, 0):a], s[a:b])
	}
	switch spec.Dict {
	case "lz77":
		r.sweep(0, len(s), func(a, b int) bool { return b-a == 1 || isMatch(a, b) })
	case "triples":
		r.sweep(0, len(s), func(a, b int) bool { return isMatch(a, b-1) })
	case "lzfg":
		r.sweepCuts(s, spec)
	default:
		for start := 0; start < len(s); {
			t := build(s, text, start, spec)
			orphan := t.orphan()
			r.Orphan = cmp.Or(r.Orphan, orphan)
			if orphan == "" && len(s) > sweepFrom {
				r.sweep(start, t.end, t.isCode)
			} else {
				r.relaxAll(t)
			}
			start = t.end
		}
	}
	return r
}

func (r Result) link(a, b int) { r.Codes[b], r.previous[b] = r.Codes[a]+1, int32(a) }

// relaxAll tries every edge and assumes nothing about the dictionary.
func (r Result) relaxAll(t *table) {
	const firstStem = 8
	lengthSet, stems := map[int]bool{0: true, 1: true}, map[string]bool{}
	for _, s := range t.stays {
		lengthSet[len(s.phrase)] = true
		for n := firstStem; n <= len(s.phrase); n *= 2 {
			stems[s.phrase[:n]] = true
		}
	}
	lengths := slices.Sorted(maps.Keys(lengthSet))
	for a := t.start; a < t.end; a++ {
		stem := firstStem
		for _, n := range lengths {
			b := a + n + t.literal
			for b <= t.end && stem <= n && stems[t.text[a:a+stem]] {
				stem *= 2
			}
			if b > t.end || stem <= n {
				break // no phrase this long starts with these bytes
			}
			if b > a && r.Codes[a]+1 < r.Codes[b] && t.isCode(a, b) {
				r.link(a, b)
			}
		}
	}
}

// sweep is breadth-first search for a dictionary known to hold its prefixes.
// There the positions reached so far have no gaps, so only edges that go past
// the last of them need a look.
func (r Result) sweep(start, end int, isCode func(a, b int) bool) {
	for a, b := start, start+1; b <= end; a++ {
		for ; b <= end && isCode(a, b); b++ {
			r.link(a, b)
		}
	}
}
