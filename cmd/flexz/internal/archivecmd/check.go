package archivecmd

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"flexz/cmd/flexz/internal/console"
	"flexz/codec"
	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/fp"
	"flexz/internal/budget"
	"flexz/lzw"
)

// check holds the flags against each other and the names, and returns what they ask for.
func (f *flags) check(names []string) (s settings, err error) {
	s = f.plain
	s.mode, s.remove = f.mode(), s.remove && !f.keep
	if f.stdout {
		s.output = console.Stdio
	}
	if err := cmp.Or(f.folderConflict(s, names), f.conflict(s, names), s.excluded.check()); err != nil {
		return s, err
	}
	if err := f.parseSizes(&s); err != nil {
		return s, err
	}
	if err := f.checkNaming(&s, names); err != nil {
		return s, err
	}
	f.warnOfIgnored(s)
	if s.remove && (s.salvage || s.byteRange != nil) {
		s.remove = false
		warnUnless(s.quiet, errors.New("--rm is ignored: with --salvage or --range the input is kept"))
	}
	switch {
	case f.format != "flz" && f.format != "z" && f.format != "auto":
		err = fmt.Errorf("--format takes flz or z, not %q", f.format)
	case f.format == "z" && !s.reads():
		err = f.checkZ(&s, names)
	default:
		err = f.checkFLZ(&s)
	}
	return s, err
}

func (f *flags) mode() mode {
	switch {
	case f.add:
		return modeAdd
	case f.extract:
		return modeExtract
	case f.contents:
		return modeContents
	case f.list:
		return modeList
	case f.test:
		return modeTest
	case f.decompress:
		return modeDecompress
	}
	return modeCompress
}

// folderConflict is conflict for the modes that take an archive of a folder.
func (f *flags) folderConflict(s settings, names []string) error {
	own := map[mode]string{modeAdd: "archive", modeExtract: "extract", modeContents: "contents"}[s.mode]
	refused, ok := map[mode][]string{
		modeAdd:      {"extract", "contents", "decompress", "test", "list", "rm", "stdout", "output", "output-dir", "suffix", "range", "salvage", "json"},
		modeExtract:  {"contents", "test", "list", "rm", "output", "range", "json"},
		modeContents: {"test", "list", "rm", "output", "output-dir", "range", "salvage"},
	}[s.mode]
	if !ok && s.json {
		return errors.New("--json goes with --contents")
	} else if !ok {
		return nil
	}
	if i := slices.IndexFunc(refused, f.set.Changed); i >= 0 {
		return fmt.Errorf("%s cannot go with %s", f.spelling(own), f.spelling(refused[i]))
	}
	switch {
	case slices.Contains(names, ""):
		return errors.New("a name or a pattern is empty")
	case s.mode != modeAdd:
	case f.format == "z":
		return errors.New("-a cannot go with --format z")
	case len(names) < 2:
		return errors.New("-a takes the archive's name and then what goes into it, as in 'flexz -a home.tar.flz home'")
	}
	return nil
}

func (f *flags) spelling(name string) string {
	if letter := f.set.Lookup(name).Shorthand; letter != "" {
		return "-" + letter
	}
	return "--" + name
}

// conflict names the first flags that cannot go together.
func (f *flags) conflict(s settings, names []string) error {
	toFile := f.plain.output != "" && f.plain.output != console.Stdio
	switch {
	case f.set.Changed("output") && s.output == "":
		return errors.New("-o needs a file name")
	case toFile && (f.stdout || f.test || f.list):
		return errors.New("-o cannot go with -c, -t or -l")
	case toFile && (len(names) > 1 || s.recursive):
		return errors.New("-o takes one input; to join several, use -c")
	case f.set.Changed("output-dir") && (s.output != "" || f.test || f.list):
		return errors.New("--output-dir cannot go with -c, -o, -t or -l")
	case slices.Contains(s.baseNames, ""):
		return errors.New("--patch-from needs a file name")
	case slices.Contains(s.baseNames, console.Stdio) && (len(names) == 0 || s.mode != modeAdd && slices.Contains(names, console.Stdio)):
		return errors.New("standard input cannot be both the base and the input")
	case len(s.baseNames) > 0 && !s.reads() && (s.options.Rsyncable || f.format == "z"):
		return errors.New("--patch-from cannot go with --rsyncable or --format z")
	case f.test && f.list:
		return errors.New("-t cannot go with -l")
	case s.salvage && (s.mode == modeCompress || s.mode == modeList || f.set.Changed("range")):
		return errors.New("--salvage goes with -d, -t or -x, and not with -l or --range")
	case f.set.Changed("range") && (s.mode != modeDecompress || s.output == "" && len(names) > 0):
		return errors.New("--range goes with -dc, or with -d and -o")
	}
	return nil
}

// checkNaming checks the flags that say what an output is called.
func (f *flags) checkNaming(s *settings, names []string) (err error) {
	switch {
	case f.set.Changed("suffix") && (s.suffix == "" || filepath.Base("a"+s.suffix) != "a"+s.suffix):
		return fmt.Errorf("--suffix takes the end of a file name, such as .fz, not %q", s.suffix)
	case !f.set.Changed("output-dir"):
		return nil
	case f.outputDir == "" || f.outputDir[0] == '-': // most likely the next flag
		return fmt.Errorf("--output-dir takes a folder, not %q", f.outputDir)
	case s.mode != modeExtract && (len(names) == 0 || slices.Contains(names, console.Stdio)):
		return errors.New("--output-dir needs named files; for standard input, use -o")
	}
	s.outputDir, err = newOutputDir(f.outputDir)
	return err
}

// warnOfIgnored speaks of the habits that ask for what flexz does not do.
func (f *flags) warnOfIgnored(s settings) {
	if f.storeName {
		warnUnless(s.quiet, errors.New("--name is ignored: an archive holds no name or time"))
	}
	if f.set.Changed("check") && !s.reads() && f.format == "z" && f.checksum != "none" {
		warnUnless(s.quiet, errors.New("--check is ignored: a .Z file has no checksums"))
	} else if f.checksum != "crc32" && !s.reads() && f.format != "z" {
		warnUnless(s.quiet, errors.New("--check is ignored: every block has CRC-32C checksums"))
	}
	if level := longLevel(os.Args[1:]); level != "" && !s.reads() {
		warnUnless(s.quiet, fmt.Errorf("there is no level %s, so only its last digit counts; -9 is the highest", level))
	}
}

// checkFLZ chooses the dictionary and the window.
func (f *flags) checkFLZ(s *settings) error {
	changed := f.set.Changed
	config := s.options.Config()
	if changed("dict") || changed("bits") || changed("full") || changed("parser") && config.Kind == lzw.LZ77 {
		config = s.options.LevelConfig(f.dictionary.Kind)
	}
	if config.Kind == lzw.LZFG && changed("full") {
		warnUnless(s.quiet, errors.New("--full is ignored: lzfg always forgets its oldest cuts"))
	}
	if s.options.Rsyncable && s.options.Long > 0 && !s.reads() {
		warnUnless(s.quiet, errors.New("--long is ignored: with --rsyncable no block depends on another"))
	}
	if changed("bits") {
		config.Bits = f.dictionary.Bits
	}
	if changed("full") {
		config.Full = f.dictionary.Full
	}
	s.options.Dictionary = &config
	if !changed("long") {
		s.options.Long = defaultWindow(s.options)
	}
	if s.reads() {
		s.options.Recompress, s.options.Rsyncable = flz.RecompressNever, false
	}
	others := s.options
	others.Recompress = flz.RecompressNever
	if err := others.Validate(); err != nil || s.reads() {
		return err
	}
	if s.options.Validate() != nil {
		return errors.New("--recompress needs the dictionary lzfg, or fpap from -7 on")
	}
	return s.checkPlan()
}

// defaultWindow returns the window of a level. The library leaves it out below level 7.
// Another dictionary is asked for to be measured, and so has none there either.
func defaultWindow(o flz.Options) int64 {
	switch level := cmp.Or(o.Level, flz.DefaultLevel); {
	case codec.LevelOf(level).Window > 0:
		return codec.LevelOf(level).Window
	case level >= 3 && o.Config().Kind == lzw.LZFG:
		return 128 << 20
	}
	return flz.NoLong
}

// checkPlan makes sure that some level fits --memory.
func (s *settings) checkPlan() (err error) {
	if s.reads() {
		return nil
	}
	unlimited := s.options
	unlimited.MemoryLimit = 0
	s.unlimitedPlan, _ = unlimited.Plan() // valid options have one
	if s.pipePlan, err = s.options.Plan(); err != nil {
		return fmt.Errorf("%w; raise --memory", err)
	}
	return nil
}

func (f *flags) checkZ(s *settings, names []string) error {
	s.format, s.z.Bits = formatZ, f.dictionary.Bits
	switch changed := f.set.Changed; {
	case changed("bits") && (s.z.Bits < 10 || s.z.Bits > 16):
		return fmt.Errorf("--format z takes --bits 10 to 16, not %d", s.z.Bits)
	case changed("dict") && f.dictionary.Kind != lzw.LZW || changed("full"):
		return errors.New("--format z has its own dictionary, and takes no --dict or --full")
	case s.options.Long > 0 || s.options.BlockSize > 0 || s.options.Recompress == flz.RecompressAlways || s.options.Rsyncable:
		return errors.New("--format z has no blocks, and takes no --long, --block-size, --recompress or --rsyncable")
	case s.output == console.Stdio && (len(names) > 1 || s.recursive):
		return errors.New(".Z files cannot be joined, so -c takes one input with --format z")
	case s.options.Level == flz.BestSpeed || s.options.Parser == fp.Greedy:
		s.z.Effort = codestream.Fastest
	case s.options.MemoryLimit > 0 && zMemory(console.UnknownSize, 1, s.z.Effort) > s.options.MemoryLimit:
		if s.noAdjust {
			return s.adjustmentRefused("no search, as at -1")
		}
		s.z.Effort = codestream.Fastest
		warnUnless(s.quiet, fmt.Errorf("to stay within --memory %s: the .Z file is written without a search, as at -1", s.memoryText))
	case s.options.Level == flz.BestCompression:
		s.z.Effort = codestream.Best
	}
	return s.options.Validate()
}

func (f *flags) parseSizes(s *settings) (err error) {
	limit, unused := f.compressLimit, f.decompressLimit
	if s.reads() {
		limit, unused = unused, limit
	}
	if _, err := unused.bytes(budget.Host.Physical); err != nil {
		return err
	}
	s.memoryText = limit.text
	if s.options.MemoryLimit, err = limit.bytes(budget.Host.Physical); err != nil {
		return err
	}
	var ok bool
	if f.set.Changed("long") {
		s.options.Long, ok = parseSize(f.long)
		switch {
		case !ok || s.options.Long > budget.LongestWindow:
			return fmt.Errorf("--long takes a size up to 2GiB, or 0 for none, not %q", f.long)
		case s.options.Long == 0:
			s.options.Long = flz.NoLong
		case s.options.Long < 32: // a power of two, as in zstd
			s.options.Long = 1 << s.options.Long
		}
	}
	if f.set.Changed("block-size") {
		size, ok := parseSize(f.blockSize)
		if !ok || size < 4<<10 || size > 16<<20 {
			return fmt.Errorf("--block-size takes a size from 4KiB to 16MiB, not %q", f.blockSize)
		}
		s.options.BlockSize = int(size)
	}
	if f.set.Changed("range") {
		s.byteRange, err = parseRange(f.byteRange)
	}
	return err
}

// A memoryFlag is the flag that last set a memory limit. The zero value is no flag.
type memoryFlag struct{ name, text string }

// bytes returns the limit on a machine with so much memory, or 0 for the default.
func (m memoryFlag) bytes(physical int64) (int64, error) {
	number, isPercentage := strings.CutSuffix(m.text, "%")
	percent, err := strconv.ParseFloat(number, 64)
	size, isSize := parseSize(m.text)
	switch {
	case m.name == "":
		return 0, nil
	case m.text == "max":
		return budget.Unlimited, nil
	case isPercentage && physical == budget.Unlimited:
		return 0, fmt.Errorf("--%s takes a size here, since the machine's memory is not known", m.name)
	case isPercentage && err == nil && percent > 0 && percent <= 100:
		return max(int64(float64(physical)*percent/100), 1), nil
	case isSize:
		return size, nil
	}
	return 0, fmt.Errorf("--%s takes a size such as 512MiB, a percentage up to 100%%, or max, not %q", m.name, m.text)
}

// parseSize reads bytes, with a unit or without.
func parseSize(text string) (size int64, ok bool) {
	if size, err := strconv.ParseInt(text, 10, 64); err == nil {
		return size, size >= 0
	}
	parsed, err := humanize.ParseBytes(text)
	return int64(parsed), err == nil && parsed <= math.MaxInt64
}

func parseRange(text string) (*byteRange, error) {
	offset, length, ok := strings.Cut(text, ":")
	r := &byteRange{length: math.MaxInt64}
	if ok {
		r.offset, ok = parseSize(offset)
	}
	if ok && length != "" {
		r.length, ok = parseSize(length)
	}
	if !ok {
		return nil, fmt.Errorf("--range takes OFFSET:LENGTH in bytes, such as 1000:50, 2GiB:1MiB or 4096:, not %q", text)
	}
	return r, nil
}
