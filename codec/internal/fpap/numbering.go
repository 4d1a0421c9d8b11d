// Package fpap numbers the phrases of the fpap dictionary, for the engines that run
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

// A Numbering counts the codes of one stretch between resets.
type Numbering struct {
	// Codes is how many codes exist.
	Codes int
	// Previous and Current are the last two cuts.
	Previous, Current int

	capacity, growth, start int
	policy                  lzw.Policy
	full                    bool
	gauge                   gauge.Gauge
}

// NewNumbering opens a stretch at start. config is valid and its policy not LRU.
func NewNumbering(config lzw.Config, start int) Numbering {
	n := Numbering{
		Codes: 256, Previous: start, Current: start, start: start,
		capacity: 1 << config.Bits, growth: config.Growth, policy: config.Full, gauge: gauge.New(config.Bits),
	}
	if config.Bits == 0 {
		n.capacity, n.policy = math.MaxInt32, lzw.Freeze
	}
	return n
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
func (n *Numbering) Cut(cut int) (added int, reset bool) {
	if !n.full && n.Previous < n.Current {
		added = min(cut-n.Current, lzw.MaxPhrase-(n.Current-n.Previous))
		if n.Current-n.Previous <= 2*n.growth {
			added = min(added, n.growth)
		}
		if added > n.capacity-n.Codes {
			added, n.full = n.capacity-n.Codes, true
			reset = n.policy == lzw.Reset
		}
		n.Codes += added
	}
	n.Previous, n.Current = n.Current, cut
	return added, reset || n.policy == lzw.Adaptive && n.gauge.Step(cut-n.start) && n.full
}
