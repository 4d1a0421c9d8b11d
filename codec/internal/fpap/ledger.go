// Package fpap keeps the books of the fpap dictionary for the coders that run
// it without the trie pair.
//
// After output phrases P and S, the dictionary adds P plus each prefix of S.
// Every addition takes the next code, even a duplicate, so how many codes exist
// and where each is spelled follow from the cuts alone.
package fpap

import (
	"math"

	"flexz/internal/gauge"
	"flexz/lzw"
)

// A Ledger counts the codes of one stretch between resets.
type Ledger struct {
	// Codes is how many codes exist.
	Codes int
	// Previous and Current are the last two cuts.
	Previous, Current int

	capacity, growth, start int
	policy                  lzw.Policy
	full                    bool
	gauge                   gauge.Gauge
}

// NewLedger opens a stretch at start. config is valid and its policy not LRU.
func NewLedger(config lzw.Config, start int) Ledger {
	l := Ledger{
		Codes: 256, Previous: start, Current: start, start: start,
		capacity: 1 << config.Bits, growth: config.Growth, policy: config.Full, gauge: gauge.New(config.Bits),
	}
	if config.Bits == 0 {
		l.capacity, l.policy = math.MaxInt32, lzw.Freeze
	}
	return l
}

// MostPhrases returns how many phrases a stretch of size bytes can add.
func MostPhrases(config lzw.Config, size int) int {
	if config.Bits == 0 {
		return size
	}
	return min(size, 1<<config.Bits)
}

// Cut ends the current phrase at cut. It returns how many prefixes of that
// phrase are added to the one before it, and whether the stretch ends here.
func (l *Ledger) Cut(cut int) (added int, reset bool) {
	if !l.full && l.Previous < l.Current {
		added = min(cut-l.Current, lzw.MaxPhrase-(l.Current-l.Previous))
		if l.Current-l.Previous <= 2*l.growth {
			added = min(added, l.growth)
		}
		if added > l.capacity-l.Codes {
			added, l.full = l.capacity-l.Codes, true
			reset = l.policy == lzw.Reset
		}
		l.Codes += added
	}
	l.Previous, l.Current = l.Current, cut
	return added, reset || l.policy == lzw.Adaptive && l.gauge.Step(cut-l.start) && l.full
}
