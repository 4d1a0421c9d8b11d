package flz

import (
	"fmt"
	"reflect"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/budget"
	"flexz/lzw"
)

const (
	// Words take a fifth off prose, and each halving of a larger block adds only a few
	// per cent. So the transforms stay until the blocks are down to this.
	leastWithTransforms = 1 << 20
	// A limit that leaves lzfg less than this is better spent on fpap, whose tables have
	// no least size.
	leastWithLZFG = 16 << 10
	// Few inputs repeat far apart, so the window is worth no more than one part in
	// windowShare of a tight limit.
	windowShare    = 5
	shortestWindow = 1 << 20
	// The index of a base takes up to one part in baseShare.
	baseShare         = 4
	smallestBaseIndex = 1 << 10
)

// fit returns the first plan that fits the limit, going down from the unlimited one.
func (o Options) fit(unlimited Plan) (Plan, error) {
	if o.cost(unlimited) <= o.MemoryLimit {
		return unlimited, nil
	}
	p := unlimited
	p.BaseIndex = min(p.BaseIndex, max(o.MemoryLimit/baseShare, smallestBaseIndex))
	for o.cost(p.forSize(o.Size)) > o.MemoryLimit {
		lesser, ok := o.lesser(p)
		if !ok {
			return p, fmt.Errorf("%w: %s", ErrMemoryLimit, budget.Shortfall("compressing needs at least", o.cost(p.forSize(o.Size)), o.MemoryLimit))
		}
		p = lesser
	}
	// Size may be wrong, so the blocks take what memory is left.
	least := p.forSize(o.Size)
	for p.Long = least.Long; p.BlockSize > least.BlockSize && o.cost(p) > o.MemoryLimit; {
		p.BlockSize = max(p.BlockSize/2, least.BlockSize)
	}
	return p, nil
}

// cost is the limit that a plan asks for. The levels below the default need nearly as much
// as that. They are held to its need, so that none gets larger blocks than a higher one.
func (o Options) cost(p Plan) int64 {
	if p.Level >= DefaultLevel || p.isFallback(o) || !o.hasLevelsDictionary() {
		return p.need()
	}
	return max(p.need(), o.atLevel(DefaultLevel).within(p).need())
}

// lesser returns p less the next thing to give up, or false if nothing is left.
func (o Options) lesser(p Plan) (Plan, bool) {
	lower, lowerErr := o.atLevel(max(p.Level-1, BestSpeed)).unlimited() // it may be unable to recompress
	windowless := p
	windowless.Long = 0
	// The window keeps its share, if the level below would see as far.
	reach := lower.Long
	// The model with half of the blocks still does better than lzfg with all.
	leastBlock := lower.BlockSize
	if p.kind != lower.kind {
		leastBlock = min(leastBlock, codec.MaxBlock/2)
	}
	if lower.BlockSize > min(p.BlockSize, leastBlock) && p.Level > DefaultLevel {
		reach = max(reach, int64(lower.BlockSize))
	}
	floor := min(reach, o.cost(windowless.forSize(o.Size))/(windowShare-1))
	if floor < shortestWindow {
		floor = 0
	}
	lowersLevel := p.Level > DefaultLevel && lowerErr == nil && p.BlockSize <= leastBlock
	// Before recompression is lost with the level, or the blocks get too small for it, it is kept to Deflate.
	threatensRecompression := p.BlockSize <= leastWithTransforms
	if lowersLevel {
		threatensRecompression = !lower.recipe.Recompress
	}
	switch {
	case p.Long > 0 && shorterWindow(p.Long) >= floor:
		p.Long = shorterWindow(p.Long)
	case p.kind == lower.kind && p.kind != lzw.LZFG && p.Bits > lower.Bits: // lzfg's bits cost next to nothing
		smaller := o.atLevel(p.Level)
		smaller.Dictionary = new(smaller.Config())
		smaller.Dictionary.Bits = p.Bits - 1
		p = smaller.within(p)
	case p.recipe.Recompress && !p.recipe.DeflateOnly && threatensRecompression:
		p.recipe.DeflateOnly = true
	case lowersLevel:
		p.BlockSize = lower.BlockSize
		p = o.atLevel(lower.Level).within(p)
	case p.BlockSize <= leastWithTransforms && o.Recompress != RecompressAlways && p.recipe.DropTransforms():
		p.NoTransforms = true
	case p.BlockSize <= leastWithLZFG && o.Recompress != RecompressAlways && !p.isFallback(o) && o.atLevel(p.Level).Config().Kind == lzw.LZFG:
		least := o.atLevel(BestSpeed)
		least.Dictionary = new(least.LevelConfig(lzw.FPAP))
		p = least.within(p)
	case p.BlockSize > smallestBlock:
		p.BlockSize = max(p.BlockSize/2, smallestBlock)
	default:
		return p, false
	}
	return p, true
}

// within returns the plan of o's level and dictionary, less whatever else p has given up.
func (o Options) within(p Plan) Plan {
	q, _ := o.unlimited() // which is valid
	q.BlockSize, q.Long, q.NoTransforms, q.BaseIndex = p.BlockSize, min(p.Long, q.Long), p.NoTransforms, p.BaseIndex
	if q.recipe.DeflateOnly = p.recipe.DeflateOnly; p.NoTransforms {
		q.recipe.DropTransforms()
	}
	return q
}

// isFallback reports whether p has given up lzfg for fpap.
func (p Plan) isFallback(o Options) bool { return p.kind != o.atLevel(p.Level).Config().Kind }

func (o Options) hasLevelsDictionary() bool {
	return reflect.DeepEqual(o.Config(), Options{Level: o.Level, Parser: o.Parser}.Config())
}

// atLevel keeps a dictionary only if it was asked for.
func (o Options) atLevel(level int) Options {
	if o.hasLevelsDictionary() {
		o.Dictionary = nil
	}
	o.Level = level
	return o
}

// forSize leaves out what size bytes cannot use. A size of 0 is not known.
func (p Plan) forSize(size int64) Plan {
	switch {
	case size == 0:
	case size < int64(p.BlockSize):
		p.BlockSize, p.Long = max(int(size)+1, smallestBlock), 0
	case size < p.Long:
		p.Long = container.WindowFor(size).Size()
	}
	return p
}

// shorterWindow returns the next size down, or 0 from the least that is of use.
func shorterWindow(size int64) int64 {
	if size <= shortestWindow {
		return 0
	}
	return (container.WindowFor(size) - 1).Size()
}
