package labcmd

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"flexz/bench"
	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
	"flexz/internal/budget"
	"flexz/lzw"
)

const (
	maxWordList = 16 << 20
	labDicts    = "lzw, lz78, fpa, fpap, lzfg, lzap, lzy, lzmw, static, semistatic, lz77 (or lzss) or triples"
	// textName stands for --text in reports.
	textName = "(text)"
)

var labKinds = []lzw.Kind{
	lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP, lzw.LZFG, lzw.LZAP, lzw.LZY, lzw.LZMW, lzw.Static, lzw.Semistatic, lzw.LZ77, lzw.Triples,
}

// nameOf returns the name by which --dict asked for kind.
func (l *labFlags) nameOf(kind lzw.Kind) string {
	for _, name := range l.dicts {
		if named := new(lzw.Kind); named.UnmarshalText([]byte(name)) == nil && *named == kind {
			return name
		}
	}
	return kind.String()
}

func (l *labFlags) namesOf(kinds []lzw.Kind) (names []string) {
	for _, kind := range kinds {
		names = append(names, l.nameOf(kind))
	}
	return names
}

func hasWindow(kind lzw.Kind) bool { return kind == lzw.LZ77 || kind == lzw.Triples }

func hasBits(kind lzw.Kind) bool { return kind != lzw.Static && !hasWindow(kind) }

func hasPolicy(kind lzw.Kind) bool {
	return hasBits(kind) && kind != lzw.LZFG && kind != lzw.Semistatic
}

// labFlags choose the dictionaries of compare, verify and trace.
type labFlags struct {
	flags              *pflag.FlagSet
	dicts, policies    []string
	bits               []int
	words, text, start string
	letters            bool
	common             lzw.Config
	// single is set for a command that takes one dictionary, one size and one policy.
	single    bool
	dictNames string // what --dict takes, in words
}

func newLabFlags(cmd *cobra.Command, dicts []string, bits int, single bool) *labFlags {
	f := cmd.Flags()
	l := &labFlags{flags: f, single: single, dictNames: labDicts}
	choices := []string{"lzss"}
	if !single {
		choices, l.dictNames = append(choices, "all"), labDicts+", or all"
	}
	f.SortFlags = false
	f.StringVar(&l.text, "text", "", "take this `STRING` in place of a file")
	f.StringSliceVar(&l.dicts, "dict", dicts, "dictionary `NAME`: "+l.dictNames)
	f.IntSliceVar(&l.bits, "bits", []int{bits}, "at most 2^`N` codes: 9 to 24 (fewer with --start), or 0 for no limit")
	f.StringSliceVar(&l.policies, "full", []string{"reset"}, "`POLICY` for a full dictionary: reset, freeze, adaptive or lru")
	f.StringVar(&l.start, "start", "", "start the dictionary with only these `LETTERS`, numbered from 0")
	f.IntVar(&l.common.Growth, "growth", 0, "let fpap extend a short phrase by at most `N` bytes (default: no limit)")
	f.StringVar(&l.words, "words", "", "static's word list: a `FILE` with one word a line")
	f.IntVar(&l.common.Window, "window", l.common.WindowSize(), "let lz77 and triples (in textbooks, LZSS and LZ77) look back `N` bytes")
	f.IntVar(&l.common.Longest, "longest", 0, "limit a match of lz77 and triples to `N` bytes (default: the window)")
	console.Complete(cmd, "dict", append(choices, l.namesOf(labKinds)...)...)
	console.Complete(cmd, "full", "reset", "freeze", "adaptive", "lru")
	return l
}

func (l *labFlags) kinds() (kinds []lzw.Kind, err error) {
	changed := l.flags.Changed
	names := l.dicts
	windowed := changed("window") || changed("longest")
	if !changed("dict") && (changed("words") || windowed) {
		names = nil // each of those flags names its dictionary
		if changed("words") {
			kinds = append(kinds, lzw.Static)
		}
		if windowed {
			kinds = append(kinds, lzw.LZ77)
		}
	}
	for _, name := range names {
		named := make([]lzw.Kind, 1)
		if name == "all" && !l.single {
			named = slices.DeleteFunc(slices.Clone(labKinds), func(kind lzw.Kind) bool { return kind == lzw.Static && l.words == "" })
		} else if err := named[0].UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf("--dict takes %s; not %q", l.dictNames, name)
		}
		kinds = append(kinds, slices.DeleteFunc(named, func(kind lzw.Kind) bool { return slices.Contains(kinds, kind) })...)
	}
	switch {
	case len(kinds) == 0:
		return nil, errors.New("--dict needs a name")
	case slices.Contains(kinds, lzw.Static) && l.words == "":
		return nil, errors.New("--dict static needs --words FILE; semistatic chooses its own words")
	case l.common.Window < 1:
		return nil, errors.New("--window must be 1 or more")
	case changed("longest") && l.common.Longest < 1:
		return nil, errors.New("--longest must be 1 or more")
	case changed("start") && l.start == "":
		return nil, errors.New("--start needs one letter or more")
	}
	return kinds, l.checkLetters("start", l.start)
}

// validate adds to a refusal of too few bits how there can be fewer.
func (l *labFlags) validate(config lzw.Config) error {
	_, dict, err := l.symbols(nil, config)
	if err != nil {
		return err
	}
	err = dict.Validate()
	roomy := dict.Config
	roomy.Bits = 0
	switch {
	case err == nil || config.Bits < 0 || config.Bits >= lzw.MinBits || roomy.Validate() != nil:
		return err
	case l.start == "":
		return fmt.Errorf("%w; fewer go with --start, which begins with fewer letters than the 256 bytes", err)
	}
	return fmt.Errorf("%w: there must be room for the letters of --start and one phrase more", err)
}

// warnOfIgnored names the flags that none of the dictionaries takes.
func (l *labFlags) warnOfIgnored(kinds []lzw.Kind) {
	for _, flag := range []struct {
		name  string
		takes func(lzw.Kind) bool
	}{
		{"bits", hasBits}, {"full", hasPolicy}, {"window", hasWindow}, {"longest", hasWindow},
		{"growth", func(kind lzw.Kind) bool { return kind == lzw.FPAP }},
		{"words", func(kind lzw.Kind) bool { return kind == lzw.Static }},
		{"start", func(kind lzw.Kind) bool { return kind != lzw.Triples && (kind != lzw.LZ78 || l.flags.Changed("bits")) }},
	} {
		warnIfIgnored(l.flags, flag.name, !slices.ContainsFunc(kinds, flag.takes), "it does not apply to "+strings.Join(l.namesOf(kinds), " or "))
	}
	warnIfIgnored(l.flags, "full", slices.Max(l.bits) == 0 && slices.ContainsFunc(kinds, hasPolicy), "without --bits the dictionary is never full")
}

func (l *labFlags) readWords() ([]string, error) {
	data, err := console.ReadFile(l.words, maxWordList, "a word list is held in a trie")
	if err != nil {
		return nil, console.About(l.words, err)
	}
	words, err := bench.ParseWords(data)
	if i := slices.IndexFunc(words, func(word string) bool { return !utf8.ValidString(word) }); i >= 0 {
		console.Complain(console.About(l.words, fmt.Errorf("%q is not UTF-8, so it matches only text in the same code page", words[i])))
	}
	return words, console.About(l.words, err)
}

// configs returns each dictionary at each size, smallest first, under each policy.
// The parsers take one only by way of symbols.
func (l *labFlags) configs() (configs []lzw.Config, err error) {
	kinds, err := l.kinds()
	if err != nil {
		return nil, err
	}
	policies, err := parseList[lzw.Policy]("full", l.policies)
	if err != nil {
		return nil, err
	}
	sizes := slices.Compact(slices.Sorted(slices.Values(l.bits)))
	if sizes[0] == 0 {
		sizes = append(sizes[1:], 0)
	}
	for _, kind := range kinds {
		config := l.common
		config.Kind, config.Start = kind, l.start
		if kind == lzw.Static {
			if config.Words, err = l.readWords(); err != nil {
				return nil, err
			}
		}
		for i, bits := range sizes {
			for k, policy := range policies {
				config.Bits, config.Full = bits, policy
				if err := l.validate(config); err != nil {
					return nil, err
				}
				if !hasBits(kind) {
					config.Bits = 0
				}
				if (i == 0 || hasBits(kind)) && (k == 0 || hasPolicy(kind) && bits > 0) {
					configs = append(configs, config)
				}
			}
		}
	}
	l.warnOfIgnored(kinds)
	system.LimitHeap(budget.Unlimited)
	return configs, nil
}

// atMostOne returns an error if two of the flags are given.
func atMostOne(flags *pflag.FlagSet, names ...string) error {
	var given []string
	for _, name := range names {
		if flags.Changed(name) {
			given = append(given, "--"+name)
		}
	}
	if len(given) > 1 {
		return fmt.Errorf("%s cannot go with %s", given[0], strings.Join(given[1:], " or "))
	}
	return nil
}

func checkRuns(runs int) error {
	if runs < 1 {
		return fmt.Errorf("--runs takes 1 or more, not %d", runs)
	}
	return nil
}

// warnIfIgnored says why a flag that was given has no effect, if that is so.
func warnIfIgnored(flags *pflag.FlagSet, name string, ignored bool, why string) {
	if ignored && flags.Changed(name) {
		console.Complain(fmt.Errorf("--%s is ignored: %s", name, why))
	}
}

// parseList reads a flag's names, each once.
func parseList[T comparable, P interface {
	*T
	UnmarshalText([]byte) error
}](flag string, names []string) (values []T, err error) {
	for _, name := range names {
		var value T
		if err := P(&value).UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
		if !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("--%s needs a name", flag)
	}
	return values, nil
}
