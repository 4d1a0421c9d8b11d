package lzfg

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// A code is a cut's phrase: a single byte has length 1 and no source.
type code struct{ length, source, distance int }

// reference parses by the engine's rule, but has no tables: it tries every cut.
type reference struct {
	text   []byte
	key    int
	lists  [256][]int
	recent recent
	// The engine searches some positions at once, and so sees no cut made after that.
	searched map[int]candidate
	codes    []code
}

type candidate struct{ length, gain, source, from int }

func (r *reference) agreeing(from, pos int) (n int) {
	for pos+n < len(r.text) && r.text[from+n] == r.text[pos+n] {
		n++
	}
	return n
}

func (r *reference) search(first, count int) {
	r.searched = map[int]candidate{}
	for pos := first; pos < first+count; pos++ {
		r.searched[pos] = candidate{}
		if pos+keyReach > len(r.text) {
			continue
		}
		list := r.lists[r.text[pos-1]]
		for rank := range list {
			from := list[len(list)-1-rank]
			n := r.agreeing(from, pos)
			if gain := n*usualBytePrice - rankedPrice - rankBitPrice*bits.Len(uint(rank)); n >= r.key && gain > r.searched[pos].gain {
				r.searched[pos] = candidate{n, gain, repeats, from}
			}
		}
	}
}

func (r *reference) best(pos int, distances []uint32) candidate {
	if _, ok := r.searched[pos]; !ok {
		r.search(pos, searchedAhead)
	}
	best := r.searched[pos]
	for i, d := range distances {
		n := r.agreeing(pos-int(d), pos)
		if gain := n*usualBytePrice - repeatPrice - i*rankBitPrice; n >= shortest && gain > best.gain {
			best = candidate{n, gain, i, pos - int(d)}
		}
	}
	return best
}

func (r *reference) cut(pos int, c code) {
	r.lists[r.text[pos-1]] = append(r.lists[r.text[pos-1]], pos)
	r.codes = append(r.codes, c)
}

func (r *reference) parse(shorter int, flexible bool) {
	var c candidate
	for pos := 1; pos < len(r.text); {
		if c.length == 0 {
			r.cut(pos, code{length: 1})
			pos++
			c = r.best(pos, r.recent[:])
			continue
		}
		if flexible {
			if next := r.best(pos+1, r.recent[:]); next.gain > c.gain {
				r.cut(pos, code{length: 1})
				pos, c = pos+1, next
				continue
			}
		}
		r.recent = r.recent.after(uint32(c.source), uint32(pos-c.from))
		least := max(c.length-shorter, shortest)
		r.search(pos+least, c.length-least+2)
		length, next := c.length, r.best(pos+c.length, r.recent[:])
		worth := func(length int, c candidate) int {
			return match{length: c.length, gain: c.gain}.worth(length, usualBytePrice)
		}
		for n := c.length - 1; n >= least; n-- {
			if other := r.best(pos+n, nil); n+other.length > c.length && worth(n, other) > worth(length, next) {
				length, next = n, other
			}
		}
		for list := r.lists[r.text[pos-1]]; c.source >= repeats && list[len(list)-1-c.source+repeats] != c.from; {
			c.source++
		}
		r.cut(pos, code{length, c.source, pos - c.from})
		pos, c = pos+length, next
	}
}

// recorder is a sink that keeps the codes.
type recorder struct{ codes []code }

func (*recorder) start(_, _ []byte) {}
func (*recorder) size() int         { return 0 }
func (*recorder) finish() []byte    { return nil }

func (r *recorder) write(sequences []sequence) {
	for _, s := range sequences {
		for range s.literals {
			r.codes = append(r.codes, code{length: 1})
		}
		if s.length > 0 {
			r.codes = append(r.codes, code{int(s.length), int(s.source), int(s.distance)})
		}
	}
}

// The texts are short enough that no row overflows and no skipping sets in, so the
// engine searches fully.
func TestTheEngineWritesTheReferenceCodes(t *testing.T) {
	texts := testenv.Texts(250)
	for seed := range uint64(40) {
		texts[fmt.Sprint("words ", seed)], texts[fmt.Sprint("log ", seed)] = sample.Words(seed, 350), sample.Log(seed, 600)
		texts[fmt.Sprint("three letters ", seed)] = sample.Random(seed, 400, 3)
	}
	onEachProcessor(t, func() {
		for name, text := range texts {
			for shorter, cuts := range []Cuts{Greedy, Flexible, Flexible, Flexible, Flexible, Flexible, Flexible} {
				want, got := reference{text: text, key: 3, recent: firstRecent}, recorder{}
				want.parse(shorter, cuts == Flexible)
				(new(Encoder)).parse(text, Options{Effort: Effort{[]TableShape{{want.key, maxWidth, 20}}, cuts, shorter}, Limit: math.MaxInt}, &got)
				require.Equal(t, want.codes, got.codes, "%s, %d shorter", name, shorter)
			}
		}
	})
}
