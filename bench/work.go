package bench

import (
	"cmp"
	"fmt"
	"runtime"

	"flexz/fp"
	"flexz/internal/pool"
	"flexz/lzw"
)

// MaxLookahead is the most phrases that CountLookahead looks ahead.
const MaxLookahead = 16

// CountLookahead returns the codes that parsers write with 0, 1 and so on up to
// most phrases of lookahead. The first two are the greedy and the flexible one.
func CountLookahead(text []byte, config lzw.Config, most int) ([]int, error) {
	if most < 0 || most > MaxLookahead {
		return nil, fmt.Errorf("the lookahead must be 0 to %d phrases, not %d", MaxLookahead, most)
	}
	config = config.For(text)
	counts, errs := make([]int, most+1), make([]error, most+1)
	threads := min(runtime.GOMAXPROCS(0), 4)
	if config.Kind == lzw.Custom { // a rule need not be safe to run twice at once
		threads = 1
	}
	pool.Each(threads, len(counts), func(depth, _ int) {
		observer := fp.Observer{Phrase: func(fp.Phrase) { counts[depth]++ }}
		if depth < 2 {
			errs[depth] = []fp.Parser{fp.Greedy, fp.Flexible}[depth].Run(text, config, observer)
		} else {
			errs[depth] = fp.Lookahead(depth, text, config, observer)
		}
	})
	return counts, cmp.Or(errs...)
}

// A ScalePoint is the work of parsing a text's first Bytes flexibly.
type ScalePoint struct {
	Bytes int
	fp.Work
	// NaiveProbes is the edges that a parser tries if it walks down from the root
	// at every possible cut. It is 0 where that would take too long.
	NaiveProbes int64
}

// MeasureScaling parses prefixes of text that double in length, up to all of it.
func MeasureScaling(text []byte, config lzw.Config) (points []ScalePoint, err error) {
	const mostProbes = 1 << 27
	size := 1
	for size < 1024 && 16*size < len(text) {
		size *= 2
	}
	for naive := true; size/2 < len(text); size *= 2 {
		p := ScalePoint{Bytes: min(size, len(text))}
		if err := fp.Flexible.Run(text[:p.Bytes], config, fp.Observer{Work: &p.Work}); err != nil {
			return nil, err
		}
		if naive {
			var work fp.Work
			if err := fp.Lookahead(1, text[:p.Bytes], config, fp.Observer{Work: &work}); err != nil {
				return nil, err
			}
			p.NaiveProbes, naive = work.Extend, work.Extend < mostProbes
		}
		points = append(points, p)
	}
	return points, nil
}
