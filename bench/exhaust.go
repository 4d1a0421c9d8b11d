package bench

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"flexz/internal/pool"
	"flexz/internal/sample"
	"flexz/lzw"
)

const (
	maxStrings = 1 << 26
	maxLength  = 256
	shareSize  = 1024
)

// A Census is the verdicts on all strings of one length.
type Census struct {
	Length, Strings int
	// GreedyLoses and FlexibleLoses count the strings on which that parser is
	// above the minimum, and Orphans those that break the prefix property.
	GreedyLoses, FlexibleLoses, Orphans Tally
}

// A Tally counts strings and keeps the first in dictionary order.
type Tally struct {
	Count int
	First string
}

func (t *Tally) note(text []byte, counts bool) {
	if !counts {
		return
	}
	if t.Count++; t.Count == 1 || string(text) < t.First {
		t.First = string(text)
	}
}

// Exhaust verifies every string over the bytes of alphabet, of each length from
// 1 to longest, on all processors.
func Exhaust(longest int, alphabet string, config lzw.Config) ([]Census, error) {
	return ExhaustWatched(longest, alphabet, config, func(_, _ int) {})
}

// ExhaustWatched is Exhaust that now and then tells watch how many strings are done.
func ExhaustWatched(longest int, alphabet string, config lzw.Config, watch func(done, all int)) ([]Census, error) {
	letters := []byte(alphabet)
	slices.Sort(letters)
	if len(letters) == 0 || len(slices.Compact(slices.Clone(letters))) < len(letters) {
		return nil, fmt.Errorf("the alphabet must be one or more different bytes, not %q", alphabet)
	}
	if longest < 1 || longest > maxLength {
		return nil, fmt.Errorf("the length must be 1 to %d, not %d", maxLength, longest)
	}
	censuses := make([]Census, longest)
	total, done := int64(0), 0
	for i, count := 0, 1; i < longest; i++ {
		if total += int64(count) * int64(len(letters)); total > maxStrings {
			return nil, fmt.Errorf("length %d over %d letters is past the limit of %d strings, which take ten minutes of CPU or more; %d is the longest",
				longest, len(letters), maxStrings, i)
		}
		count *= len(letters)
		censuses[i] = Census{Length: i + 1, Strings: count}
	}
	config.Words = spellable(config.Words, letters, longest)
	for i := range censuses {
		if err := censuses[i].take(letters, config, func(n int) { done += n; watch(done, int(total)) }); err != nil {
			return nil, err
		}
	}
	return censuses, nil
}

// spellable cuts each word down to what can match, as a dictionary is built
// for every string.
func spellable(words []string, letters []byte, longest int) []string {
	var kept []string
	for _, word := range words {
		n := 0
		for n < min(len(word), longest) && strings.IndexByte(string(letters), word[n]) >= 0 {
			n++
		}
		kept = append(kept, word[:n])
	}
	slices.Sort(kept)
	return slices.Compact(kept)
}

// take verifies the census's strings, shareSize of them to a job.
func (c *Census) take(letters []byte, config lzw.Config, did func(strings int)) error {
	var mutex sync.Mutex
	errs := make([]error, (c.Strings+shareSize-1)/shareSize)
	pool.Each(runtime.GOMAXPROCS(0), len(errs), func(share, _ int) {
		text, first, end := make([]byte, c.Length), share*shareSize, min((share+1)*shareSize, c.Strings)
		for i := first; i < end; i++ {
			sample.Nth(text, letters, i)
			v, err := Verify(text, config)
			if err != nil {
				errs[share] = err
				return
			}
			mutex.Lock()
			c.GreedyLoses.note(text, v.Greedy > v.Minimum)
			c.FlexibleLoses.note(text, v.Behind != nil)
			c.Orphans.note(text, v.Orphan != "")
			mutex.Unlock()
		}
		mutex.Lock()
		defer mutex.Unlock()
		did(end - first)
	})
	return cmp.Or(errs...)
}
