package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/labcmd"
	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/lzw"
)

// archiver is the root command's flags.
type archiver struct {
	decompress, test, list                 bool
	stdout, keep, remove, force, recursive bool
	quiet, verbose                         bool
	salvage, noVerify                      bool
	output, format                         string
	memory, long, blockSize, rangeText     string
	dictionary                             lzw.Config
	options                                flz.Options

	// What settle makes of them.
	wish    flz.Plan // without --memory
	zEffort codestream.Effort
	part    *part
}

func newRootCommand() *cobra.Command {
	a := &archiver{}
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
		Version:                    version,
		Args:                       cobra.ArbitraryArgs,
		SuggestionsMinimumDistance: 2,
		SilenceUsage:               true,
		SilenceErrors:              true,
		RunE: func(cmd *cobra.Command, names []string) error {
			if len(names) > 0 && cmd.ArgsLenAtDash() != 0 {
				if err := checkSpelling(cmd, names[0]); err != nil {
					return err
				}
			}
			if err := a.settle(cmd.Flags(), names); err != nil {
				return err
			}
			return a.run(names)
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
	}
	cmd.SetFlagErrorFunc(explainFlagError)
	cobra.AddTemplateFunc("versionText", versionText)
	cmd.SetVersionTemplate("{{versionText}}")
	cmd.SetHelpCommand(newHelpCommand())
	a.define(cmd)
	cmd.AddCommand(newOptimizeCommand())
	cmd.AddCommand(labcmd.Commands()...)
	return cmd
}

func (a *archiver) define(cmd *cobra.Command) {
	f := cmd.Flags()
	f.SortFlags = false
	f.BoolVarP(&a.decompress, "decompress", "d", false, "decompress .flz or .Z files")
	f.BoolVarP(&a.test, "test", "t", false, "decompress and check, writing nothing")
	f.BoolVarP(&a.list, "list", "l", false, "list the sizes and methods of archives")
	f.BoolVarP(&a.stdout, "stdout", "c", false, "write to standard output")
	f.StringVarP(&a.output, "output", "o", "", "write to `FILE`")
	f.BoolVarP(&a.keep, "keep", "k", false, "keep the input (the default; overrides --rm)")
	f.BoolVar(&a.remove, "rm", false, "remove the input once its output is on disk and verified")
	f.BoolVar(&a.noVerify, "no-verify", false, "with --rm, do not read the output back and compare it")
	f.BoolVarP(&a.force, "force", "f", false, "overwrite, follow links, use a terminal; -dcf copies plain data")
	f.BoolVarP(&a.recursive, "recursive", "r", false, "go through folders")
	f.BoolVarP(&a.quiet, "quiet", "q", false, "show no warnings and no progress")
	f.BoolVarP(&a.verbose, "verbose", "v", false, "report on each file")
	for level := flz.BestSpeed; level <= flz.BestCompression; level++ {
		digit := strconv.Itoa(level)
		name, usage := "level-"+digit, ""
		switch level {
		case flz.BestSpeed:
			name, usage = "fast", "compress fastest; -2 to -8 lie between"
		case flz.BestCompression:
			name, usage = "best", "compress smallest"
		}
		flag := f.VarPF(levelFlag{&a.options.Level, level}, name, digit, usage)
		flag.NoOptDefVal, flag.Hidden = "true", usage == ""
	}
	f.IntVarP(&a.options.Threads, "threads", "T", 0, "use `N` threads (default: one a core)")
	f.StringVar(&a.memory, "memory", "", "stay within `SIZE` of memory (reading: 2GiB plus the window)")
	f.StringVar(&a.long, "long", "", "find repeats up to `SIZE` apart; on from -7, and off with =0")
	f.Lookup("long").NoOptDefVal = "256MiB"
	f.StringVar(&a.blockSize, "block-size", "", "cut the input into blocks of `SIZE` (default: by level)")
	f.StringVar(&a.rangeText, "range", "", "with -dc, write only the bytes at `OFFSET:LENGTH`")
	f.BoolVar(&a.salvage, "salvage", false, "with -d, recover what is whole from a damaged archive")
	f.StringVar(&a.format, "format", "flz", "write the format `NAME`: flz, or z for compress's .Z")
	f.TextVar(&a.options.Parser, "parser", a.options.Parser, "output parser `NAME`: flexible or greedy")
	f.TextVar(&a.dictionary.Kind, "dict", lzw.FPAP, "dictionary `NAME`: lzfg, fpap, lzw, lz78 or fpa (default: by level)")
	f.Lookup("dict").DefValue = ""
	f.IntVar(&a.dictionary.Bits, "bits", 0, "at most 2^`N` codes: 9 to 24, 0 unbounded (default: by level)")
	f.TextVar(&a.dictionary.Full, "full", a.dictionary.Full, "`POLICY` when full: reset, freeze or adaptive (default: by level)")
	f.Lookup("full").DefValue = ""
	f.BoolP("version", "V", false, "print the version, the commit and the newest method")
	console.Complete(cmd, "format", "flz", "z")
	console.Complete(cmd, "parser", "flexible", "greedy")
	console.Complete(cmd, "dict", "lzfg", "lzw", "lz78", "fpa", "fpap")
	console.Complete(cmd, "full", "reset", "freeze", "adaptive")
}

// levelFlag is one of -1 to -9. The last one given counts.
type levelFlag struct {
	chosen *int
	level  int
}

func (levelFlag) String() string   { return "false" }
func (levelFlag) Type() string     { return "bool" }
func (levelFlag) IsBoolFlag() bool { return true }

func (l levelFlag) Set(value string) error {
	on, err := strconv.ParseBool(value)
	if on {
		*l.chosen = l.level
	}
	return err
}
