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
	"cmp"
	"os"
	"runtime/debug"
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
Run as unflexz it is flexz -d, and as flexzcat it is flexz -dc.`,
		Example: `  flexz notes.txt                     write notes.txt.flz
  flexz -d notes.txt.flz              get notes.txt back
  flexz -a a.tar.flz folder           make one archive of a folder
  flexz compare --demo                compare greedy and flexible parsing`,
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
	}
	given := defineFlags(cmd)
	setHelp(cmd)
	cmd.PersistentPreRunE = func(called *cobra.Command, _ []string) error {
		return cmp.Or(checkMissingValues(called.Flags(), os.Args[1:]), checkDetachedValues(called.Flags(), os.Args[1:]))
	}
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		if given.longHelp {
			return writeHelp(cmd, longHelp(cmd))
		}
		return given.run(names)
	}
	cmd.AddCommand(newOptimizeCommand())
	return cmd
}

func (f *flags) run(names []string) error {
	listed, err := f.readLists(names)
	if err != nil {
		return err
	}
	names = append(names, listed...)
	s, err := f.check(names)
	if err != nil {
		return err
	}
	if s.mode == modeAdd || s.mode == modeExtract {
		debug.SetGCPercent(40) // each member leaves garbage, which would otherwise grow as large as the tables
	}
	system.LimitHeap(s.heapLimit())
	if len(names) == 0 && len(f.lists) > 0 {
		return nil
	} else if len(names) == 0 {
		names = []string{console.Stdio}
	}
	defer func() { s.base.close() }()
	switch s.mode {
	case modeList:
		return list(s, names)
	case modeContents: // which may do without the base
		return listContents(&s, names[0], names[1:])
	}
	if err := s.openBase(); err != nil {
		return err
	}
	switch s.mode {
	case modeAdd:
		return add(s, names[0], names[1:])
	case modeExtract:
		return extract(s, names[0], names[1:])
	}
	return convertAll(s, names)
}

// TakesPatterns reports whether the names after the first are patterns for members, which no shell is to expand.
func TakesPatterns(cmd *cobra.Command) bool {
	return cmd.Flags().Changed("extract") || cmd.Flags().Changed("contents")
}

// flags are the command line as it was given. Those that need no parsing go straight
// into plain, which check completes.
type flags struct {
	set                                  *pflag.FlagSet
	plain                                settings
	decompress, test, list, stdout, keep bool
	add, extract, contents               bool
	lists                                []nameList
	longHelp, storeName                  bool
	format, long, blockSize, byteRange   string
	outputDir, checksum                  string
	compressLimit, decompressLimit       memoryFlag
	dictionary                           lzw.Config
}

// defineFlags defines the flags in the order of the help. A flag is in the short help
// if defineEveryday defines it, and else under its heading in the long help.
func defineFlags(cmd *cobra.Command) *flags {
	f := &flags{set: cmd.Flags()}
	f.set.SortFlags = false
	f.defineEveryday(f.set)
	addToLongHelp(f.set, "Less common flags", f.defineLessCommon)
	addToLongHelp(f.set, "Research flags, which change one part of a level", f.defineResearch)
	addToLongHelp(f.set, "Flags for the scripts of gzip and xz users", f.defineCompatible)
	f.set.SetNormalizeFunc(resolveAlias)
	console.Complete(cmd, "format", "flz", "z")
	console.Complete(cmd, "parser", "flexible", "greedy")
	console.Complete(cmd, "dict", "lzfg", "lzw", "lz78", "fpa", "fpap", "lz77")
	console.Complete(cmd, "full", "reset", "freeze", "adaptive")
	cobra.CheckErr(cmd.MarkFlagDirname("output-dir"))
	return f
}

// defineEveryday defines the flags of the short help, which must fit 40 lines. A usage
// of up to 53 characters takes one.
func (f *flags) defineEveryday(set *pflag.FlagSet) {
	s := &f.plain
	set.BoolVarP(&f.decompress, "decompress", "d", false, "decompress .flz, .tflz or .Z files")
	set.BoolVarP(&f.add, "archive", "a", false, "make the first FILE an archive of the other paths")
	set.BoolVarP(&f.extract, "extract", "x", false, "extract an archive's files, or those named after it")
	set.BoolVar(&f.contents, "contents", false, "list an archive's files; with -v, as ls -l does")
	set.BoolVarP(&f.stdout, "stdout", "c", false, "write to standard output")
	defineLevels(set, &s.options.Level)
	set.BoolVarP(&f.keep, "keep", "k", false, "keep the input (the default; overrides --rm)")
	set.BoolVar(&s.remove, "rm", false, "remove the input once its output is verified on disk")
	set.BoolVarP(&s.force, "force", "f", false, "overwrite, follow links, allow archives on a terminal")
	set.BoolVarP(&s.recursive, "recursive", "r", false, "go through folders, and take each file by itself")
	set.StringVarP(&s.output, "output", "o", "", "write to `FILE`")
	set.StringVar(&f.outputDir, "output-dir", "", "write below `FOLDER`, keeping each input's path")
	set.BoolVarP(&f.test, "test", "t", false, "decompress and check, writing nothing")
	set.BoolVarP(&f.list, "list", "l", false, "list the sizes and methods of archives")
	set.BoolVarP(&s.quiet, "quiet", "q", false, "show no warnings and no progress")
	set.BoolVarP(&s.verbose, "verbose", "v", false, "report on each file")
	set.IntVarP(&s.options.Threads, "threads", "T", 0, "use `N` threads (default, or 0: one per core)")
	defineMemory(set, "memory", "M", "limit memory to `LIMIT`, such as 512MiB, 50% or max", &f.compressLimit, &f.decompressLimit)
	set.StringVar(&f.long, "long", "", "find repeats up to `SIZE` apart (on from -3; 0: off)")
	set.Lookup("long").NoOptDefVal = "256MiB"
	defineSwitch(set, "recompress", "", "repack zip, PDF, JPEG, PNG, GIF, .gz (on from -7)", func() { s.options.Recompress = flz.RecompressAlways })
	set.StringArrayVar(&s.baseNames, "patch-from", nil, "store only what the older `FILE` lacks; -d needs it too")
	set.BoolVar(&s.salvage, "salvage", false, "with -d or -x, recover what damage has left")
	set.BoolVarP(&f.longHelp, "long-help", "H", false, "list every flag and command")
	set.BoolP("help", "h", false, "list the everyday flags")
}

func (f *flags) defineLessCommon(set *pflag.FlagSet) {
	s := &f.plain
	defineSwitch(set, "compress", "z", "compress, in spite of an earlier -d, -t or -l", func() { f.decompress, f.test, f.list = false, false, false })
	set.StringArrayVar(&s.excluded.patterns, "exclude", nil, "leave out the files and folders that match `PATTERN`")
	set.BoolVar(&s.excluded.compressed, "exclude-compressed", false, "leave out files whose names end as .gz or .jpg do")
	set.Var(&listFlag{&f.lists, '\n'}, "files", "also take the names in `FILE`, one on each line")
	set.Var(&listFlag{&f.lists, 0}, "files0", "the same for a `FILE` of names that end in a zero byte")
	set.BoolVar(&s.json, "json", false, "with --contents, print JSON")
	set.StringVarP(&s.suffix, "suffix", "S", "", "end the names of archives in `SUFFIX`, not .flz")
	set.StringVarP(&f.format, "format", "F", "flz", "write the format `NAME`: flz, or z for compress's .Z")
	set.BoolVar(&s.options.Rsyncable, "rsyncable", false, "let rsync, borg and restic reuse unchanged parts")
	defineSwitch(set, "no-recompress", "", "turn --recompress off, at any level", func() { s.options.Recompress = flz.RecompressNever })
	set.StringVar(&f.blockSize, "block-size", "", "cut the input into blocks of `SIZE` (default: by level)")
	set.StringVar(&f.byteRange, "range", "", "with -dc, write only the bytes at `OFFSET:LENGTH`")
	set.BoolVar(&s.noVerify, "no-verify", false, "with --rm, do not read the output back and compare it")
	set.BoolVar(&s.synchronous, "synchronous", false, "wait until each output file is on disk, as --rm does")
	set.BoolVar(&s.noSparse, "no-sparse", false, "write runs of zeros in full, not as holes")
	defineMemory(set, "memlimit-compress", "", "set --memory to `LIMIT` only for compressing", &f.compressLimit)
	defineMemory(set, "memlimit-decompress", "", "set --memory to `LIMIT` only for decompressing", &f.decompressLimit)
	set.BoolVar(&s.noAdjust, "no-adjust", false, "fail if --memory would change the archive")
}

func (f *flags) defineResearch(set *pflag.FlagSet) {
	parser := &f.plain.options.Parser
	set.TextVar(parser, "parser", *parser, "choose phrases by `NAME`: flexible or greedy")
	set.TextVar(&f.dictionary.Kind, "dict", lzw.FPAP, "dictionary `NAME`: lzfg, fpap, lzw, lz78, fpa, or from -7 lz77")
	set.Lookup("dict").DefValue = ""
	set.IntVar(&f.dictionary.Bits, "bits", 0, "at most 2^`N` codes: 9 to 24, or 0 for no limit (default: by level)")
	set.TextVar(&f.dictionary.Full, "full", f.dictionary.Full, "`POLICY` for a full dictionary: reset, freeze or adaptive (default: by level)")
	set.Lookup("full").DefValue = ""
}

func (f *flags) defineCompatible(set *pflag.FlagSet) {
	defineSwitch(set, "level-0", "0", "the same as -1", func() { f.plain.options.Level = flz.BestSpeed })
	set.BoolP("extreme", "e", false, "no effect: the level alone sets the effort")
	defineSwitch(set, "no-name", "n", "no effect: no name or time is ever stored", func() { f.storeName = false })
	set.BoolVarP(&f.storeName, "name", "N", false, "ignored with a warning: no name or time is stored")
	set.BoolP("no-warn", "Q", false, "no effect: a warning never changes the exit status")
	set.StringVarP(&f.checksum, "check", "C", "crc32", "ignored; warns unless `NAME` is crc32")
}

// aliases are the other names that gzip and xz have for a flag.
var aliases = map[string]string{"uncompress": "decompress", "to-stdout": "stdout", "silent": "quiet", "memlimit": "memory"}

func resolveAlias(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	return pflag.NormalizedName(cmp.Or(aliases[name], name))
}

// defineSwitch defines a flag that acts where it stands, so that a later one can override it.
func defineSwitch(set *pflag.FlagSet, name, letter, usage string, act func()) {
	set.BoolFuncP(name, letter, usage, func(value string) error {
		on, err := strconv.ParseBool(value)
		if on {
			act()
		}
		return err
	})
}

// defineMemory defines a flag that sets each of the limits.
func defineMemory(set *pflag.FlagSet, name, letter, usage string, limits ...*memoryFlag) {
	set.FuncP(name, letter, usage, func(text string) error {
		for _, limit := range limits {
			*limit = memoryFlag{name, text}
		}
		return nil
	})
}

// defineLevels defines -1 to -9. The last one given counts.
func defineLevels(set *pflag.FlagSet, chosen *int) {
	for level := flz.BestSpeed; level <= flz.BestCompression; level++ {
		digit := strconv.Itoa(level)
		name, usage := "level-"+digit, ""
		switch level {
		case flz.BestSpeed:
			name, usage = "fast", "compress fastest; the default level is -5"
		case flz.BestCompression:
			name, usage = "best", "compress smallest; -7 to -9 also decompress slowly"
		}
		defineSwitch(set, name, digit, usage, func() { *chosen = level })
		set.Lookup(name).Hidden = usage == ""
	}
}
