package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/fp"
	"flexz/lzw"
)

// settle checks the flags against each other and completes a.options.
func (a *archiver) settle(flags *pflag.FlagSet, names []string) error {
	if a.output == console.Stdio {
		a.output, a.stdout = "", true
	}
	switch {
	case flags.Changed("output") && a.output == "" && !a.stdout:
		return errors.New("-o needs a file name")
	case a.output != "" && (a.stdout || a.test || a.list):
		return errors.New("-o cannot go with -c, -t or -l")
	case a.output != "" && (len(names) > 1 || a.recursive):
		return errors.New("-o takes one input; to join several, use -c")
	case a.test && a.list:
		return errors.New("-t cannot go with -l")
	case a.salvage && (!a.decompress && !a.test || a.list || flags.Changed("range")):
		return errors.New("--salvage goes with -d or -t, and not with -l or --range")
	case flags.Changed("range") && (!a.decompress || a.test || a.list || !a.stdout && a.output == "" && len(names) > 0):
		return errors.New("--range goes with -dc, or with -d and -o")
	}
	if err := a.settleSizes(flags); err != nil {
		return err
	}
	if a.remove = a.remove && !a.keep; a.remove && (a.salvage || a.part != nil) {
		a.remove = false
		a.warn(errors.New("--rm is ignored: with --salvage or --range the input is kept"))
	}
	if a.reads() {
		system.LimitHeap(a.readLimit())
	} else {
		system.LimitHeap(a.threadLimit())
	}
	if a.format != "flz" && a.format != "z" {
		return fmt.Errorf("--format takes flz or z, not %q", a.format)
	}
	if a.format == "z" && !a.reads() {
		return a.settleZ(flags, names)
	}
	config := a.options.Config()
	if flags.Changed("dict") {
		config = a.options.LevelConfig(a.dictionary.Kind)
	} else if flags.Changed("bits") || flags.Changed("full") {
		config = a.options.LevelConfig(lzw.FPAP)
	}
	if config.Kind == lzw.LZFG && flags.Changed("full") {
		a.warn(errors.New("--full is ignored: lzfg always forgets its oldest cuts"))
	}
	if flags.Changed("bits") {
		config.Bits = a.dictionary.Bits
	}
	if flags.Changed("full") {
		config.Full = a.dictionary.Full
	}
	if a.options.Dictionary = &config; a.reads() {
		return a.options.Validate()
	}
	return a.settlePlan()
}

func (a *archiver) settleZ(flags *pflag.FlagSet, names []string) error {
	switch bits := a.dictionary.Bits; {
	case flags.Changed("bits") && (bits < 10 || bits > 16):
		return fmt.Errorf("--format z takes --bits 10 to 16, not %d", bits)
	case flags.Changed("dict") && a.dictionary.Kind != lzw.LZW || flags.Changed("full"):
		return errors.New("--format z has its own dictionary, and takes no --dict or --full")
	case a.options.Long > 0 || a.options.BlockSize > 0:
		return errors.New("--format z has no blocks, and takes no --long or --block-size")
	case a.stdout && (len(names) > 1 || a.recursive):
		return errors.New(".Z files cannot be joined, so -c takes one input with --format z")
	case a.options.Level == flz.BestSpeed || a.options.Parser == fp.Greedy:
		a.zEffort = codestream.Fastest
	case a.options.MemoryLimit > 0 && a.writeMemory(console.UnknownSize, 1) > a.options.MemoryLimit:
		a.zEffort = codestream.Fastest
		a.warn(fmt.Errorf("to stay within --memory %s: the .Z file is written without a search, as at -1", a.memory))
	case a.options.Level == flz.BestCompression:
		a.zEffort = codestream.Best
	}
	return a.options.Validate()
}

// parseSize reads bytes, with a unit or without.
func parseSize(text string) (size int64, ok bool) {
	if size, err := strconv.ParseInt(text, 10, 64); err == nil {
		return size, size >= 0
	}
	parsed, err := humanize.ParseBytes(text)
	return int64(parsed), err == nil && parsed <= math.MaxInt64
}

func (a *archiver) settleSizes(flags *pflag.FlagSet) (err error) {
	var ok bool
	if flags.Changed("memory") {
		if a.options.MemoryLimit, ok = parseSize(a.memory); !ok || a.options.MemoryLimit == 0 {
			return fmt.Errorf("--memory takes a size such as 512MiB or 4GiB, not %q", a.memory)
		}
	}
	if flags.Changed("long") {
		switch a.options.Long, ok = parseSize(a.long); {
		case !ok || a.options.Long > longestWindow:
			return fmt.Errorf("--long takes a size up to 2GiB, or 0 for none, not %q", a.long)
		case a.options.Long == 0:
			a.options.Long = flz.NoLong
		case a.options.Long < 32: // a power of two, as in zstd
			a.options.Long = 1 << a.options.Long
		}
	}
	if flags.Changed("block-size") {
		size, ok := parseSize(a.blockSize)
		if !ok || size < 4<<10 || size > 16<<20 {
			return fmt.Errorf("--block-size takes a size from 4KiB to 16MiB, not %q", a.blockSize)
		}
		a.options.BlockSize = int(size)
	}
	if flags.Changed("range") {
		a.part, err = parsePart(a.rangeText)
	}
	return err
}
