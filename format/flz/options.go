package flz

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/far"
	"flexz/fp"
	"flexz/internal/budget"
	"flexz/lzw"
)

// Compression levels, and the memory limit of the zero Options.
const (
	BestSpeed          = 1
	DefaultLevel       = 5
	BestCompression    = 9
	DefaultMemoryLimit = budget.Default
)

// Values for Options.Long.
const (
	NoLong      = -1
	DefaultLong = 256 << 20
)

// A Recompression says whether compressed streams are undone: Deflate, which gzip, zip, PNG
// and PDF files hold, JPEG and LZW. What they hold can be compressed far better.
type Recompression int8

// Values for Options.Recompress.
const (
	RecompressByLevel Recompression = iota // from level 7 on
	RecompressAlways
	RecompressNever
)

const smallestBlock = 4 << 10

// Options adjust a Writer or a Reader. The zero value is ready for use.
type Options struct {
	// Level is from BestSpeed to BestCompression; 0 means DefaultLevel.
	Level int
	// Parser is flexible unless set to fp.Greedy. Readers need not know. From level 7 on,
	// fp.Greedy also selects the dictionary FPAP.
	Parser fp.Parser
	// Dictionary replaces the level's. It may be LZFG, FPAP, LZW, LZ78 or FPA,
	// with any policy but LRU. The level still sets the coder of the first two.
	Dictionary *lzw.Config
	// Threads is how many blocks are coded at once, as far as MemoryLimit allows.
	// 0 means one for each processor.
	Threads int
	// MemoryLimit bounds the bytes taken for blocks, tables and the window. 0 means
	// DefaultMemoryLimit, and on 64-bit systems any window that a Writer can have
	// besides; a Writer's threads may then take a quarter more. A Reader refuses a
	// block that needs more before anything is allocated for it. A Writer that is given
	// a limit keeps to it as Plan says, and a Reader opens its archive under that limit.
	MemoryLimit int64
	// Size is how many bytes a Writer will be given, or 0 if that is not known. Under
	// a MemoryLimit it spares the memory that so few bytes cannot use. A wrong Size
	// costs only compression.
	Size int64
	// Long is the window, in bytes up to 2 GiB, within which long repeats are
	// found across blocks. It is rounded up by at most a quarter, and to 256 KiB at
	// least. 0 means DefaultLong from level 7 on, and NoLong below that.
	Long int64
	// BlockSize is the bytes in a block, from 4 KiB to 16 MiB; 0 means the level's.
	// Small blocks compress worse, but a ReaderAt is quicker on them and damage
	// costs less.
	BlockSize int
	// Recompress has a Writer store the contents of compressed streams, and what it takes to
	// rebuild their very bits. That makes reading slower too. RecompressAlways is an error
	// unless the dictionary is the level's own, lzfg, or fpap from level 7 on.
	Recompress Recompression
	// Rsyncable ends each block where its content says, and stores nothing in it that
	// depends on its position. A change to the input then changes only the blocks near
	// it, which helps rsync and backup programs that store each chunk once. Readers
	// see one archive, as ever. It overrides Long.
	Rsyncable bool

	// Base makes a Writer's archive a patch, which stores only what the BaseSize bytes of Base
	// lack, and which a Reader needs the same bytes to open. Either reads them through once, at their
	// first use, and then here and there: they must not change meanwhile, even across a Reset. A
	// ReaderAt of this package serves, but is slow unless its cache holds all of the contents.
	// Base cannot go with Rsyncable.
	Base     io.ReaderAt
	BaseSize int64
	// BaseName is stored in a patch, for people to tell which base it needs. It has up to 1,024 bytes.
	BaseName string
}

func (o Options) level() int {
	if o.Level < BestSpeed || o.Level > BestCompression {
		return DefaultLevel
	}
	return o.Level
}

// Config returns the dictionary that a Writer with these options uses. From level 7 on that
// is LZ77, of which only long repeats are taken; its Bits are the size of the model's table.
func (o Options) Config() lzw.Config {
	if o.Dictionary != nil {
		return *o.Dictionary
	}
	own := codec.LevelOf(o.level()).Dictionary
	if own.Kind == lzw.LZ77 && o.Parser == fp.Greedy { // which has no cuts to choose
		return o.LevelConfig(lzw.FPAP)
	}
	return own
}

// LevelConfig returns a kind of dictionary with the size and the policy that
// suit the level. It is a starting point for Dictionary.
func (o Options) LevelConfig(kind lzw.Kind) lzw.Config { return codec.LevelConfig(o.level(), kind) }

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	_, err := o.recipe()
	return err
}

func (o Options) recipe() (r codec.Recipe, err error) {
	switch {
	case o.Level != 0 && o.Level != o.level():
		return r, fmt.Errorf("level must be %d to %d, not %d", BestSpeed, BestCompression, o.Level)
	case o.Recompress < RecompressByLevel || o.Recompress > RecompressNever:
		return r, fmt.Errorf("unknown value %d for Recompress", o.Recompress)
	case o.Threads < 0:
		return r, fmt.Errorf("threads must be 0 or more, not %d", o.Threads)
	case o.MemoryLimit < 0:
		return r, fmt.Errorf("the memory limit must be 0 or more, not %d", o.MemoryLimit)
	case o.Size < 0:
		return r, fmt.Errorf("the size must be 0 or more, not %d", o.Size)
	case o.Long < NoLong || o.Long > budget.LongestWindow:
		return r, fmt.Errorf("the window for long repeats is at most 2 GiB, not %d bytes", o.Long)
	case o.BaseSize < 0 || o.BaseSize > far.LargestBase:
		return r, fmt.Errorf("the size of the base must be 0 to 8 TiB, not %d bytes", o.BaseSize)
	case len(o.BaseName) > container.LongestBaseName:
		return r, fmt.Errorf("the name of the base has at most %d bytes, not %d", container.LongestBaseName, len(o.BaseName))
	case o.Base != nil && o.Rsyncable:
		return r, errors.New("a patch cannot be rsyncable")
	case o.BlockSize != 0 && (o.BlockSize < smallestBlock || o.BlockSize > codec.MaxBlock):
		return r, fmt.Errorf("the block size must be 4 KiB to 16 MiB, not %d bytes", o.BlockSize)
	}
	r, err = codec.NewRecipe(o.level(), o.Config(), o.Parser)
	r.BlockSize = cmp.Or(o.BlockSize, r.BlockSize)
	r.Recompress = o.Recompress == RecompressAlways || o.Recompress == RecompressByLevel && codec.LevelOf(o.level()).Recompress
	r.MemoryLimit = max(budget.Host.Available, 1)
	if err == nil && o.Recompress == RecompressAlways && !r.HasTransforms() {
		err = errors.New("recompression needs the dictionary lzfg, or fpap from level 7 on")
	}
	return r, err
}

func (o Options) window() int64 {
	if o.Rsyncable {
		return 0
	}
	if o.Long == 0 {
		return codec.LevelOf(o.level()).Window
	}
	return max(o.Long, 0)
}

func (o Options) decoding() decode.Options {
	return decode.Options{Threads: budget.Threads(o.Threads), Limit: budget.Reading(o.MemoryLimit), Base: o.base()}
}

func (o Options) base() *far.Base { return far.NewBase(o.Base, o.BaseSize, o.BaseName) }
