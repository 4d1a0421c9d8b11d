package chosen

import "flexz/codec/internal/pathmodel"

// A bitHistory sums up in one byte the bits that a context has seen: how many of each,
// with the older ones partly forgotten, and which came last. Zero has seen none.
type bitHistory uint8

type bitCounts struct {
	counts [2]int
	last   int
}

// mostBeside bounds a history's larger count, by its smaller one.
var mostBeside = [...]int{40, 20, 11, 8, 6, 5}

func (t bitCounts) after(bit int) bitCounts {
	same, other := t.counts[bit]+1, t.counts[1-bit]
	if other > 2 {
		other = min(2+other/3, 5+other/20)
	}
	for min(same, other) >= len(mostBeside) || max(same, other) > mostBeside[min(same, other)] {
		if same > other {
			same--
			if other > 0 {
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
	nextHistory   [2][256]bitHistory
	firstCounters [256]pathmodel.Counter // what each history is taken to mean, before that is learned
)

func buildHistories() {
	states, numbers := []bitCounts{{}}, map[bitCounts]bitHistory{{}: 0}
	for i := 0; i < len(states); i++ {
		zeros, ones := states[i].counts[0], states[i].counts[1]
		firstCounters[i] = pathmodel.Counter((2*ones+1)<<21/(zeros+ones+1)-1<<21)<<10 | 4
		for bit := range nextHistory {
			next := states[i].after(bit)
			if _, ok := numbers[next]; !ok {
				numbers[next], states = bitHistory(len(states)), append(states, next)
			}
			nextHistory[bit][i] = numbers[next]
		}
	}
}
