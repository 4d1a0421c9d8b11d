// Package archivecmd is the command that compresses, decompresses, tests and lists
// archives, and optimize beside it.
//
// An input is removed only after its output is whole and on disk. Files may be
// converted side by side, but their messages come in the order of their names.
//
// A flag is defined in flags.go and checked in check.go. All other code sees only
// the settings that come of that.
package archivecmd

import (
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
	"flexz/format/flz"
	"flexz/lzw"
)

// New returns the command, with optimize under it.
func New() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "flexz [flags] [FILE...]",
		Short: "Compress files with a dictionary and flexible parsing",
		Long: `flexz compresses each FILE to FILE.flz, and keeps FILE unless --rm is given.
With no FILE, or with -, it reads standard input and writes standard output.

Levels run from -1 (fastest) to -9 (smallest); the default is -5. Archives
from -7 to -9 take about as long to decompress as they took to compress.

'flexz help' lists the pages of the manual, and 'flexz help cli' is the first.`,
		Example: `  flexz notes.txt              write notes.txt.flz
  flexz -d notes.txt.flz       get notes.txt back
  tar -I flexz -cf a.tar.flz folder
  flexz compare --demo         greedy and flexible parsing side by side`,
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
	}
	given := defineFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		s, err := given.check(names)
		if err != nil {
			return err
		}
		system.LimitHeap(s.heapLimit())
		if len(names) == 0 {
			names = []string{console.Stdio}
		}
		if s.mode == modeList {
			return list(s, names)
		}
		return convertAll(s, names)
	}
	cmd.AddCommand(newOptimizeCommand())
	return cmd
}

// flags are the command line as it was given. Those that need no parsing go straight
// into plain, which check completes.
type flags struct {
	set                                  *pflag.FlagSet
	plain                                settings
	decompress, test, list, stdout, keep bool
	format, long, blockSize, byteRange   string
	dictionary                           lzw.Config
}

func defineFlags(cmd *cobra.Command) *flags {
	f := cmd.Flags()
	given := &flags{set: f}
	s := &given.plain
	f.SortFlags = false
	f.BoolVarP(&given.decompress, "decompress", "d", false, "decompress .flz or .Z files")
	f.BoolVarP(&given.test, "test", "t", false, "decompress and check, writing nothing")
	f.BoolVarP(&given.list, "list", "l", false, "list the sizes and methods of archives")
	f.BoolVarP(&given.stdout, "stdout", "c", false, "write to standard output")
	f.StringVarP(&s.output, "output", "o", "", "write to `FILE`")
	f.BoolVarP(&given.keep, "keep", "k", false, "keep the input (the default; overrides --rm)")
	f.BoolVar(&s.remove, "rm", false, "remove the input once its output is on disk and verified")
	f.BoolVar(&s.noVerify, "no-verify", false, "with --rm, do not read the output back and compare it")
	f.BoolVarP(&s.force, "force", "f", false, "overwrite, follow links, use a terminal; -dcf copies plain data")
	f.BoolVarP(&s.recursive, "recursive", "r", false, "go through folders")
	f.BoolVarP(&s.quiet, "quiet", "q", false, "show no warnings and no progress")
	f.BoolVarP(&s.verbose, "verbose", "v", false, "report on each file")
	defineLevels(f, &s.options.Level)
	f.IntVarP(&s.options.Threads, "threads", "T", 0, "use `N` threads (default: one a core)")
	f.StringVar(&s.memoryText, "memory", "", "stay within `SIZE` of memory (reading: 2GiB plus the window)")
	f.StringVar(&given.long, "long", "", "find repeats up to `SIZE` apart; on from -7, and off with =0")
	f.Lookup("long").NoOptDefVal = "256MiB"
	defineChoice(f, "recompress", "", "undo the Deflate in zip, PDF, PNG and .gz files; on from -7", &s.options.Recompress, flz.RecompressAlways)
	defineChoice(f, "no-recompress", "", "leave Deflate as it is, at any level", &s.options.Recompress, flz.RecompressNever)
	f.StringVar(&given.blockSize, "block-size", "", "cut the input into blocks of `SIZE` (default: by level)")
	f.StringVar(&given.byteRange, "range", "", "with -dc, write only the bytes at `OFFSET:LENGTH`")
	f.BoolVar(&s.salvage, "salvage", false, "with -d, recover what is whole from a damaged archive")
	f.StringVar(&given.format, "format", "flz", "write the format `NAME`: flz, or z for compress's .Z")
	f.TextVar(&s.options.Parser, "parser", s.options.Parser, "output parser `NAME`: flexible or greedy")
	f.TextVar(&given.dictionary.Kind, "dict", lzw.FPAP, "dictionary `NAME`: lzfg, fpap, lzw, lz78 or fpa (default: by level)")
	f.Lookup("dict").DefValue = ""
	f.IntVar(&given.dictionary.Bits, "bits", 0, "at most 2^`N` codes: 9 to 24, 0 unbounded (default: by level)")
	f.TextVar(&given.dictionary.Full, "full", given.dictionary.Full, "`POLICY` when full: reset, freeze or adaptive (default: by level)")
	f.Lookup("full").DefValue = ""
	console.Complete(cmd, "format", "flz", "z")
	console.Complete(cmd, "parser", "flexible", "greedy")
	console.Complete(cmd, "dict", "lzfg", "lzw", "lz78", "fpa", "fpap")
	console.Complete(cmd, "full", "reset", "freeze", "adaptive")
	return given
}

// defineLevels defines -1 to -9.
func defineLevels(f *pflag.FlagSet, chosen *int) {
	for level := flz.BestSpeed; level <= flz.BestCompression; level++ {
		digit := strconv.Itoa(level)
		name, usage := "level-"+digit, ""
		switch level {
		case flz.BestSpeed:
			name, usage = "fast", "compress fastest; -2 to -8 lie between"
		case flz.BestCompression:
			name, usage = "best", "compress smallest"
		}
		defineChoice(f, name, digit, usage, chosen, level)
		f.Lookup(name).Hidden = usage == ""
	}
}

// defineChoice defines one of several flags that set the same value. The last one given counts.
func defineChoice[T any](f *pflag.FlagSet, name, short, usage string, chosen *T, value T) {
	f.BoolFuncP(name, short, usage, func(text string) error {
		on, err := strconv.ParseBool(text)
		if on {
			*chosen = value
		}
		return err
	})
}
