// Package flz reads and writes .flz archives, which docs/format.md specifies.
//
// An archive is a series of independent, checksummed blocks. They are coded in
// parallel, and the bytes are the same for any number of threads, any sizes of
// Write, and any processor.
package flz

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"

	"flexz/codec"
	"flexz/fp"
	"flexz/lzw"
)

// Errors from reading wrap one of these, or io.ErrUnexpectedEOF if the archive
// is cut short, or the source's own error. They give the offset and the cause.
var (
	ErrFormat      = errors.New("not a .flz archive")
	ErrUnsupported = errors.New("needs a newer flexz, or is damaged")
	ErrCorrupt     = errors.New("damaged archive")
	ErrMemoryLimit = errors.New("over the memory limit")
)

// Compression levels, and the memory limit of the zero Options.
const (
	BestSpeed          = 1
	DefaultLevel       = 5
	BestCompression    = 9
	DefaultMemoryLimit = 2 << 30
)

// Options adjust a Writer or a Reader. The zero value is ready for use.
type Options struct {
	// Level is from BestSpeed to BestCompression; 0 means DefaultLevel.
	Level int
	// Parser is flexible unless set to fp.Greedy. Readers need not know.
	Parser fp.Parser
	// Dictionary replaces the level's. It may be LZFG, FPAP, LZW, LZ78 or FPA,
	// with any policy but LRU. The level still sets the coder of the first two.
	Dictionary *lzw.Config
	// Threads is how many blocks are coded at once. 0 means one for each
	// processor, as far as MemoryLimit allows.
	Threads int
	// MemoryLimit bounds the bytes that a Reader takes for blocks and tables;
	// 0 means DefaultMemoryLimit. A block that needs more is refused before
	// anything is allocated for it.
	MemoryLimit int64
}

func (o Options) level() int {
	if o.Level < BestSpeed || o.Level > BestCompression {
		return DefaultLevel
	}
	return o.Level
}

// Config returns the dictionary that a Writer with these options uses.
func (o Options) Config() lzw.Config {
	if o.Dictionary != nil {
		return *o.Dictionary
	}
	if o.level() < firstModelled {
		return o.LevelConfig(lzw.LZFG)
	}
	return o.LevelConfig(lzw.FPAP)
}

// firstModelled is the first level that predicts fpap's phrases with a model.
const firstModelled = 7

// LevelConfig returns a kind of dictionary with the size and the policy that
// suit the level. It is a starting point for Dictionary.
func (o Options) LevelConfig(kind lzw.Kind) lzw.Config { return codec.LevelConfig(o.level(), kind) }

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	_, err := o.recipe()
	return err
}

func (o Options) recipe() (codec.Recipe, error) {
	switch {
	case o.Level != 0 && o.Level != o.level():
		return codec.Recipe{}, fmt.Errorf("level must be %d to %d, not %d", BestSpeed, BestCompression, o.Level)
	case o.Parser > fp.Greedy:
		return codec.Recipe{}, fmt.Errorf("unknown parser %v", o.Parser)
	case o.Threads < 0:
		return codec.Recipe{}, fmt.Errorf("threads must be 0 or more, not %d", o.Threads)
	case o.MemoryLimit < 0:
		return codec.Recipe{}, fmt.Errorf("the memory limit must be 0 or more, not %d", o.MemoryLimit)
	}
	return codec.NewRecipe(o.level(), o.Config(), o.Parser)
}

func (o Options) memoryLimit() int64 {
	if o.MemoryLimit == 0 {
		return DefaultMemoryLimit
	}
	return o.MemoryLimit
}

func (o Options) threads() int {
	if o.Threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Threads
}

// Compress appends an archive of src to dst.
func Compress(dst, src []byte, options Options) ([]byte, error) {
	out := bytes.NewBuffer(dst)
	w, err := NewWriter(out, options)
	if err != nil {
		return dst, err
	}
	if _, err := w.Write(src); err != nil {
		return dst, err
	}
	if err := w.Close(); err != nil {
		return dst, err
	}
	return out.Bytes(), nil
}

// Decompress appends the contents of the archives in src to dst. The memory
// limit covers the result too; use a Reader for more than that.
func Decompress(dst, src []byte, options Options) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(src), options)
	if err != nil {
		return dst, err
	}
	info, err := Stat(bytes.NewReader(src))
	if err != nil {
		return dst, err
	}
	if info.Size > options.memoryLimit() {
		return dst, fmt.Errorf("%w: the contents are %d bytes and the limit is %d", ErrMemoryLimit, info.Size, options.memoryLimit())
	}
	out := bytes.NewBuffer(dst)
	if _, err := out.ReadFrom(r); err != nil {
		return dst, err
	}
	return out.Bytes(), nil
}
