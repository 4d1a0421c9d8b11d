package flz

import (
	"fmt"
	"math"
	"reflect"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/format/flz/internal/store"
	"flexz/internal/budget"
	"flexz/lzw"
)

// A Plan is how a Writer meets its options.
//
// If they have a MemoryLimit that is too low, it first uses fewer threads, and no
// more memory than Size bytes can use. If one thread is still too much it gives up
// the window, then some of the dictionary, and then halves the blocks. Once that
// would leave it with less than the level below has under the same limit, it takes
// that level's plan. Under 48 MiB it does without transforms. The bytes of the archive
// then depend on the limit and on Size, but never on the threads.
type Plan struct {
	Level, Threads, BlockSize int
	// Bits is the size of the dictionary, as in lzw.Config.
	Bits int
	// Long is the window for long repeats, or 0.
	Long int64
	// NoTransforms is set if the limit leaves no room to replace words or decode streams.
	NoTransforms bool

	recipe codec.Recipe
}

// Plan returns the plan of a Writer. Its error wraps ErrMemoryLimit if none fits.
func (o Options) Plan() (Plan, error) {
	p, err := planner{Options: o}.unlimited()
	if err == nil && o.MemoryLimit > 0 && p.need() > o.MemoryLimit {
		p, err = planner{o, !o.hasRoomForTransforms()}.fit()
	}
	if err != nil {
		return Plan{}, err
	}
	size := int64(math.MaxInt64) // a limit must hold even if Size is wrong
	if o.MemoryLimit == 0 && o.Size > 0 {
		size = o.Size
	}
	p.Threads = budget.Fit(budget.Threads(o.Threads), budget.Writing(o.MemoryLimit, o.Threads, p.Long), func(threads int) int64 { return p.Memory(size, threads) })
	return p, nil
}

// hasRoomForTransforms reports whether the limit can spare their memory. A tight limit is
// better spent on larger blocks. The answer must not depend on the level, or else a lower
// level could come out smaller than a higher one.
func (o Options) hasRoomForTransforms() bool {
	const roomy = 48 << 20
	usual, _ := planner{Options: Options{}}.unlimited() // which are valid
	return o.Recompress == RecompressAlways || o.MemoryLimit >= roomy || usual.forSize(o.Size).need() <= o.MemoryLimit
}

// A planner fits options to their limit.
type planner struct {
	Options
	noTransforms bool
}

// unlimited returns the plan with no regard to memory.
func (o planner) unlimited() (p Plan, err error) {
	p = Plan{Level: o.level(), Bits: o.Config().Bits}
	p.recipe, err = o.recipe()
	if o.noTransforms {
		p.NoTransforms = p.recipe.DropTransforms()
	}
	p.BlockSize = p.recipe.BlockSize
	if o.window() > 0 {
		p.Long = container.WindowFor(o.window()).Size()
	}
	return p, err
}

// fit goes up the levels, and keeps the last that improves on the one before.
func (o planner) fit() (best Plan, err error) {
	for level := BestSpeed; level <= o.level(); level++ {
		p, tooLarge := o.atLevel(level).fitAbove(best)
		if tooLarge == nil {
			best = p
		} else if level == BestSpeed {
			err = tooLarge
		}
	}
	if best.Level > 0 {
		return best, nil
	}
	if least := o.atLevel(BestSpeed); least.Config().Kind == lzw.LZFG && o.Recompress != RecompressAlways {
		least.Dictionary = new(least.LevelConfig(lzw.FPAP)) // whose tables have no least size
		return least.fitAbove(Plan{})
	}
	return Plan{}, err
}

func (o Options) hasLevelsDictionary() bool {
	return reflect.DeepEqual(o.Config(), Options{Level: o.Level}.Config())
}

// atLevel keeps a dictionary only if it was asked for.
func (o planner) atLevel(level int) planner {
	if o.hasLevelsDictionary() {
		o.Dictionary = nil
	}
	o.Level = level
	return o
}

// fitAbove returns the best plan of o's level that fits the limit, and does not fall
// below lower, the plan of a lower level.
func (o planner) fitAbove(lower Plan) (Plan, error) {
	unlimited, err := o.unlimited()
	if err != nil || unlimited.need() <= o.MemoryLimit {
		return unlimited, err
	}
	whole := unlimited.forSize(o.Size)
	p, least := whole, o.floor(whole, lower)
	for p.need() > o.MemoryLimit {
		switch shorter := shorterWindow(p.Long); {
		case p.Long > 0 && shorter >= least.Long:
			p.Long = shorter
		case p.Bits > least.Bits:
			config := o.Config()
			config.Bits = p.Bits - 1
			smaller := o
			smaller.Dictionary = &config
			with, _ := smaller.unlimited() // which is valid
			// That may free more than was lacking, so the window gets another chance.
			p.recipe, p.Bits, p.Long = with.recipe, config.Bits, whole.Long
		case p.Long == 0 && p.BlockSize > least.BlockSize:
			p.BlockSize = max(p.BlockSize/2, least.BlockSize)
		default:
			return p, fmt.Errorf("%w: %s", ErrMemoryLimit, budget.Shortfall("compressing needs at least", p.need(), o.MemoryLimit))
		}
	}
	// Size may be wrong, so the blocks take what memory is left.
	for roomy := unlimited.BlockSize; roomy > p.BlockSize; roomy /= 2 {
		larger := p
		larger.BlockSize = roomy
		if larger.need() <= o.MemoryLimit {
			return larger, nil
		}
	}
	return p, nil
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

// floor returns how far the window, the dictionary and the blocks of p may shrink,
// and still do as well as lower.
func (o planner) floor(p, lower Plan) Plan {
	// Few inputs repeat far apart, so a better level is worth most of a window. It
	// keeps this share of the limit, if the lower level sees as far.
	const windowShare = 5
	reach := lower.Long
	if lower.BlockSize > p.BlockSize {
		reach = max(reach, int64(lower.BlockSize))
	}
	p.Long = min(p.Long, reach, o.MemoryLimit/windowShare)
	if lower.Long == 0 { // or else smaller blocks, having no window, would see less far
		p.BlockSize = max(min(p.BlockSize, lower.BlockSize), smallestBlock)
	}
	if p.Level > firstModelled && o.hasLevelsDictionary() {
		p.Bits = o.atLevel(firstModelled).Config().Bits
		if lower.Level >= firstModelled {
			p.Bits = lower.Bits
		}
	}
	return p
}

// shorterWindow returns the next size down, or 0 from the least that is of use.
func shorterWindow(size int64) int64 {
	if size <= 1<<20 {
		return 0
	}
	return (container.WindowFor(size) - 1).Size()
}

// blockRecipe returns the recipe with the blocks that the plan has come to.
func (p Plan) blockRecipe() codec.Recipe {
	p.recipe.BlockSize = p.BlockSize
	return p.recipe
}

func (p Plan) need() int64 { return max(p.Memory(math.MaxInt64, 1), p.ReadMemory(math.MaxInt64)) }

// Memory returns the most bytes that a Writer takes for size bytes of contents
// on so many threads.
func (p Plan) Memory(size int64, threads int) int64 {
	block, blocks := min(size, int64(p.BlockSize)), size/int64(p.BlockSize)+1
	tables, _ := p.blockRecipe().Memory(int(block))
	memory := min(int64(threads), blocks)*tables + min(int64(budget.InFlight(threads)), blocks)*2*block + block
	if p.Long > 0 && blocks > 1 {
		memory += far.FinderMemory(p.Long, size, p.BlockSize)
	}
	return memory + int64(threads-1)*store.ThreadSlack
}

// ReadMemory returns the largest Info.Memory of an archive of size bytes of contents.
func (p Plan) ReadMemory(size int64) int64 {
	block := min(size, int64(p.BlockSize))
	_, tables := p.blockRecipe().Memory(int(block))
	if size < int64(p.BlockSize) {
		return tables + 2*block
	}
	return tables + 2*block + container.LinkSlack + far.HistoryMemory(p.Long, size)
}
