package flz

import (
	"fmt"
	"math"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/lzw"
)

// A Plan is how a Writer meets its options.
//
// If they have a MemoryLimit that is too low, it first uses fewer threads. If one
// thread is too much it halves the window or the blocks, whose tables shrink with
// them, and as a last resort it lowers the level. The bytes of the archive then
// depend on the limit, but never on the threads.
type Plan struct {
	Level, Threads, BlockSize int
	// Long is the window for long repeats, or 0.
	Long int64

	recipe codec.Recipe
}

// Plan returns the plan of a Writer. Its error wraps ErrMemoryLimit if none fits.
func (o Options) Plan() (p Plan, err error) {
	for lowered := o; ; lowered.Level = max(p.Level-1, BestSpeed) {
		if p.recipe, err = lowered.recipe(); err != nil {
			return Plan{}, err
		}
		p.Level, p.BlockSize, p.Long = lowered.level(), p.recipe.BlockSize, 0
		if o.window() > 0 {
			p.Long = container.WindowFor(o.window()).Size()
		}
		if o.MemoryLimit == 0 || p.shrinkTo(o.MemoryLimit) {
			break
		}
		if p.Level > BestSpeed {
			continue
		}
		if lowered.Config().Kind != lzw.LZFG {
			return Plan{}, fmt.Errorf("%w: %s", ErrMemoryLimit, shortfall("compressing needs at least", p.need(), o.MemoryLimit))
		}
		lowered.Dictionary = new(codec.LevelConfig(BestSpeed, lzw.FPAP)) // whose tables have no least size
	}
	p.Threads = o.threads()
	limit := o.MemoryLimit
	if limit == 0 && o.Threads == 0 {
		limit = DefaultMemoryLimit + 2*p.Long // so that a window costs no thread
	}
	for limit > 0 && p.Threads > 1 && p.Memory(math.MaxInt64, p.Threads) > limit {
		p.Threads--
	}
	return p, nil
}

func shortfall(what string, need, limit int64) string {
	if limit < 1<<20 {
		return fmt.Sprintf("%s %d KiB and the limit is %d KiB", what, (need+1<<10-1)>>10, limit>>10)
	}
	return fmt.Sprintf("%s %d MiB and the limit is %d MiB", what, (need+1<<20-1)>>20, limit>>20)
}

func (p Plan) need() int64 { return max(p.Memory(math.MaxInt64, 1), p.ReadMemory(math.MaxInt64)) }

func (p *Plan) shrinkTo(limit int64) bool {
	// Blocks smaller than this lose more than a lower level does.
	smallest := 128 << 10
	if p.Level == BestSpeed {
		smallest = smallestBlock
	}
	for p.need() > limit {
		switch windowIsLarge := p.Long > p.need()/4; {
		case p.BlockSize/2 >= smallest && !windowIsLarge:
			p.BlockSize /= 2
		case p.Long >= 2<<20:
			p.Long = container.WindowFor(p.Long / 2).Size()
		case p.Long > 0:
			p.Long = 0
		default:
			return false
		}
	}
	return true
}

// Memory returns the most bytes that a Writer takes for size bytes of contents
// on so many threads.
func (p Plan) Memory(size int64, threads int) int64 {
	block, blocks := min(size, int64(p.BlockSize)), size/int64(p.BlockSize)+1
	tables, _ := p.recipe.Memory(int(block))
	memory := min(int64(threads), blocks)*tables + min(int64(mostInFlight(threads)), blocks)*2*block + block
	if p.Long > 0 && blocks > 1 {
		memory += far.FinderMemory(p.Long, size, p.BlockSize)
	}
	return memory + int64(threads-1)*threadSlack
}

// ReadMemory returns the largest Info.Memory of an archive of size bytes of contents.
func (p Plan) ReadMemory(size int64) int64 {
	block := min(size, int64(p.BlockSize))
	_, tables := p.recipe.Memory(int(block))
	if size < int64(p.BlockSize) {
		return tables + 2*block
	}
	return tables + 2*block + container.LinkSlack + far.HistoryMemory(p.Long, size)
}

// mostInFlight is how many blocks may be on their way. Those beyond the threads
// are done, and wait for a slower one before them.
func mostInFlight(threads int) int { return 2*threads - 1 }
