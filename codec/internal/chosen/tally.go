package chosen

import "flexz/codec/internal/pathmodel"

// A tally sums up in one byte the bits that a context has seen: how many of each,
// with the older ones partly forgotten, and which came last. Zero has seen none.
type tally uint8

type tallied struct {
	counts [2]int
	last   int
}

// mostBeside bounds a tally's larger count, by its smaller one.
var mostBeside = [...]int{40, 20, 11, 8, 6, 5}

func (t tallied) after(bit int) tallied {
	same, other := t.counts[bit]+1, t.counts[1-bit]
	if other > 2 {
		other = min(2+other/3, 5+other/20)
	}
	for min(same, other) >= len(mostBeside) || max(same, other) > mostBeside[min(same, other)] {
		if same > other {
			if same--; other > 0 {
				same, other = same*2/3+1, other-1
			}
		} else {
			other--
		}
	}
	t.counts[bit], t.counts[1-bit], t.last = same, other, bit
	return t
}

var (
	nextTally     [2][256]tally
	firstOpinions [256]pathmodel.Counter // what each tally is taken to mean, before that is learned
)

func buildTallies() {
	tallies, numbers := []tallied{{}}, map[tallied]tally{{}: 0}
	for i := 0; i < len(tallies); i++ {
		zeros, ones := tallies[i].counts[0], tallies[i].counts[1]
		firstOpinions[i] = pathmodel.Counter((2*ones+1)<<21/(zeros+ones+1)-1<<21)<<10 | 4
		for bit := range nextTally {
			next := tallies[i].after(bit)
			if _, ok := numbers[next]; !ok {
				numbers[next], tallies = tally(len(tallies)), append(tallies, next)
			}
			nextTally[bit][i] = numbers[next]
		}
	}
}
