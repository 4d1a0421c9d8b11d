package flz

import (
	"math"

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
// more memory than Size bytes can use. If one thread is still too much it gives up one
// thing after another, in an order that does not depend on the limit: most of the window,
// some of the dictionary, the levels above the default, the blocks' size down to 1 MiB, the
// transforms, and then more of the blocks' size. A higher limit stops no later in that order.
// The bytes of the archive depend on the limit and on Size, but never on the threads.
type Plan struct {
	Level, Threads, BlockSize int
	// Bits is the size of the dictionary, as in lzw.Config.
	Bits int
	// Long is the window for long repeats, or 0.
	Long int64
	// NoTransforms is set if the limit leaves no room to replace words or decode streams.
	NoTransforms bool
	// Recompress is set if compressed streams are undone. With DeflateOnly the limit leaves no room for other kinds, such as JPEG.
	Recompress, DeflateOnly bool
	// BaseIndex is the bytes of the table that finds copies in a base, or 0. A smaller one misses short copies.
	BaseIndex int64

	kind   lzw.Kind // of the dictionary
	recipe codec.Recipe
}

// Plan returns the plan of a Writer. Its error wraps ErrMemoryLimit if none fits.
func (o Options) Plan() (Plan, error) {
	p, err := o.unlimited()
	if err == nil && o.MemoryLimit > 0 {
		p, err = o.fit(p)
	}
	if err != nil {
		return Plan{}, err
	}
	p.Recompress = p.recipe.Recompress && p.recipe.HasTransforms()
	p.DeflateOnly = p.Recompress && p.recipe.DeflateOnly
	size := int64(math.MaxInt64) // a limit must hold even if Size is wrong
	if o.MemoryLimit == 0 && o.Size > 0 {
		size = o.Size
	}
	p.Threads = budget.Fit(budget.Threads(o.Threads), budget.Writing(o.MemoryLimit, o.Threads, p.Long), func(threads int) int64 { return p.Memory(size, threads) })
	return p, nil
}

// unlimited returns the plan with no regard to memory.
func (o Options) unlimited() (p Plan, err error) {
	p = Plan{Level: o.level(), Bits: o.Config().Bits, kind: o.Config().Kind}
	p.recipe, err = o.recipe()
	p.BlockSize = p.recipe.BlockSize
	if o.window() > 0 {
		p.Long = container.WindowFor(o.window()).Size()
	}
	if o.Base != nil {
		p.BaseIndex = far.BaseIndexFor(o.BaseSize)
	}
	return p, err
}

// blockRecipe returns the recipe with the blocks that the plan has come to.
func (p Plan) blockRecipe() codec.Recipe {
	p.recipe.BlockSize = p.BlockSize
	return p.recipe
}

// indexRecipe is quick to decode at any level, and needs no more memory than the blocks' own.
func (p Plan) indexRecipe() codec.Recipe {
	if p.Level > DefaultLevel && p.kind == (Options{Level: p.Level}).Config().Kind {
		p = Options{}.within(p)
	}
	p.recipe.DropTransforms()
	return p.blockRecipe()
}

func (p Plan) need() int64 { return max(p.Memory(math.MaxInt64, 1), p.ReadMemory(math.MaxInt64)) }

// Memory returns the most bytes that a Writer takes for size bytes of contents
// on so many threads.
func (p Plan) Memory(size int64, threads int) int64 {
	block, blocks := min(size, int64(p.BlockSize)), size/int64(p.BlockSize)+1
	tables, _ := p.blockRecipe().Memory(int(block))
	inFlight := min(int64(budget.InFlight(threads)), blocks)
	memory := min(int64(threads), blocks)*tables + inFlight*2*block + block
	if p.Long > 0 && blocks > 1 {
		memory += far.WindowMemory(p.Long, size)
	}
	if p.Long > 0 && blocks > 1 || p.BaseIndex > 0 {
		memory += far.FinderMemory(block, p.BaseIndex) + (inFlight+1)*block // each link may take as much as its text
	}
	return memory + int64(threads-1)*store.ThreadSlack
}

// ReadMemory returns the largest Info.Memory of an archive of size bytes of contents.
func (p Plan) ReadMemory(size int64) int64 {
	block := min(size, int64(p.BlockSize))
	_, tables := p.blockRecipe().Memory(int(block))
	memory := tables + 2*block + container.LinkSlack
	if p.BaseIndex > 0 {
		return max(memory+block+far.HistoryMemory(container.WindowFor(p.Long).Size(), size), 2*container.LargestBaseRecord)
	} else if size < int64(p.BlockSize) {
		return tables + 2*block
	} else if p.Long > 0 {
		memory += block + far.HistoryMemory(p.Long, size)
	}
	return memory
}
