package codestream

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"

	"flexz/internal/lzwcode"
	"flexz/internal/pool"
)

// A plan says how hard to search. Each part costs a fixed number of passes over
// the text, so the whole search is linear.
type plan struct {
	// The first round may clear at grid places for each tableful of ordinary
	// codes, and tries stretches of up to span tablefuls.
	grid, span int
	rounds     []round
	// finish is the styles tried on each stretch once the clears are fixed.
	finish []style
}

// A round tries so many places around each clear, spread over 1/narrow of the
// stretches beside it. A stretch may run on to merge with span-1 more.
type round struct {
	places, narrow, span int
	style                style
}

// A job is the search for one piece of text, which starts with an empty table.
type job struct {
	dialect      lzwcode.Dialect
	maxCodes     int
	text         []byte
	first, final bool // whether the piece starts or ends the stream
	recurrences  func() *recurrences
	cutters      []*cutter
	progress     *progress
}

// each runs work for 0 to n-1 on the job's threads, each of which has its own cutter.
func (j *job) each(n int, work func(c *cutter, i int)) {
	pool.Each(len(j.cutters), n, func(i, thread int) {
		if j.cutters[thread] == nil {
			j.cutters[thread] = newCutter(j)
		}
		work(j.cutters[thread], i)
	})
}

const unusable = math.MaxInt32

// price returns the bits of a stretch of count codes.
func (j *job) price(start, end, count int) int {
	last := j.final && end == len(j.text)
	if j.dialect.IsZ() && j.first && start == 0 && count < 256 && !last {
		return unusable // bsdcat misreads so early a first clear
	}
	return j.dialect.StretchBits(count, last)
}

// A start is a place for a clear, and how far to try the stretch after it.
type start struct{ pos, limit, horizon int }

// search improves on path, the ordinary encoder's stretches. ends is where its
// codes end.
func (j *job) search(path []stretch, ends []int32, p plan) []stretch {
	tableful := min(j.dialect.Room(), j.maxCodes)
	var starts []start
	for i, step := 0, max(tableful/p.grid, 1); i < len(ends); i += step {
		s := start{limit: int(ends[min(i+p.span*tableful, len(ends))-1])}
		if i > 0 {
			s.pos = int(ends[i-1])
		}
		starts = append(starts, s)
	}
	for _, s := range path {
		starts = append(starts, start{pos: s.start, limit: s.start})
	}
	path = j.shortestPath(path, starts, greedyStyle)
	for _, r := range p.rounds {
		path = j.shortestPath(path, r.around(path), r.style)
	}
	return path
}

func (r round) around(path []stretch) (starts []start) {
	reach := func(s stretch) int { return (s.end - s.start) / r.narrow }
	for i, s := range path {
		last := min(i+r.span, len(path)) - 1
		limit := path[last].end
		if last+1 < len(path) {
			limit += reach(path[last+1])
		}
		half := r.places / 2
		for n := range half {
			starts = append(starts, start{s.start + reach(s)*n/half, limit, s.end})
			if i > 0 {
				starts = append(starts, start{s.start - reach(path[i-1])*(n+1)/half, limit, s.end})
			}
		}
	}
	return starts
}

// shortestPath returns the cheapest way through the text by known stretches and
// by new ones between starts, which include those of the known ones.
func (j *job) shortestPath(known []stretch, starts []start, style style) []stretch {
	slices.SortStableFunc(starts, func(a, b start) int { return cmp.Or(a.pos-b.pos, b.limit-a.limit) })
	starts = slices.CompactFunc(starts, func(a, b start) bool { return a.pos == b.pos })
	places := make([]int, len(starts)+1)
	for i, s := range starts {
		places[i] = s.pos
	}
	places[len(starts)] = len(j.text)
	index := func(pos int) int { return sort.SearchInts(places, pos) }

	total, last := slices.Repeat([]int{unusable}, len(places)), make([]stretch, len(places))
	total[0] = 0
	offer := func(from, to int, s stretch) {
		if s.bits < total[to]-total[from] {
			total[to], last[to] = total[from]+s.bits, s
		}
	}
	walk := (*cutter).walk
	if style == greedyStyle {
		walk = (*cutter).estimate
	}
	// Stretches are priced in parallel a batch at a time, and offered in order.
	const batchSize = 512
	var prices [batchSize][]int32
	for base := 0; base < len(starts); base += batchSize {
		batch := starts[base:min(base+batchSize, len(starts))]
		j.each(len(batch), func(c *cutter, i int) {
			s, ends := batch[i], places[base+i+1:max(index(batch[i].limit+1), base+i+1)]
			bits := prices[i][:0]
			if len(ends) > 0 {
				walk(c, stretch{start: s.pos, style: style, horizon: s.horizon}, ends, func(count int) {
					bits = append(bits, int32(j.price(s.pos, ends[len(bits)], count)))
				})
			}
			prices[i] = bits
			j.progress.reach(base+i, len(starts))
		})
		for i, s := range batch {
			if len(known) > 0 && known[0].start == s.pos {
				offer(base+i, index(known[0].end), known[0])
				known = known[1:]
			}
			for n, bits := range prices[i] {
				offer(base+i, base+i+1+n, stretch{s.pos, places[base+i+1+n], style, s.horizon, int(bits)})
			}
		}
	}
	j.progress.pass++
	var path []stretch
	for to := len(starts); to > 0; to = index(last[to].start) {
		path = append(path, last[to])
	}
	slices.Reverse(path)
	return path
}

// encode returns the codes of each stretch, in the best of its own style and
// the given ones.
func (j *job) encode(path []stretch, styles []style) [][]uint16 {
	codes := make([][]uint16, len(path))
	best := make([]int, len(path)) // the style that gave codes, so that ties break the same way
	var mutex sync.Mutex
	j.each(len(path)*len(styles), func(c *cutter, n int) {
		i, rank := n/len(styles), n%len(styles)
		s := path[i]
		s.style, s.horizon = styles[rank], s.end
		tried := c.encode(s)
		j.progress.reach(n, len(path)*len(styles))
		if tried == nil || j.price(s.start, s.end, len(tried)) > s.bits {
			return
		}
		mutex.Lock()
		defer mutex.Unlock()
		if codes[i] == nil || cmp.Or(len(tried)-len(codes[i]), rank-best[i]) < 0 {
			codes[i], best[i] = slices.Clone(tried), rank
		}
	})
	j.each(len(path), func(c *cutter, i int) {
		if codes[i] == nil {
			codes[i] = slices.Clone(c.encode(path[i]))
		}
	})
	return codes
}
