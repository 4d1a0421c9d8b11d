package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"flexz/bench"
	"flexz/cmd/flexz/internal/system"
	"flexz/lzw"
)

const (
	maxWordList = 16 << 20
	labDicts    = "lzw, lz78, fpa, fpap, lzfg, lzap, lzy, lzmw, static, semistatic, lz77 or triples"
	// textName stands for --text in reports.
	textName = "(text)"
)

var labKinds = []lzw.Kind{
	lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP, lzw.LZFG, lzw.LZAP, lzw.LZY, lzw.LZMW, lzw.Static, lzw.Semistatic, lzw.LZ77, lzw.Triples,
}

func hasWindow(kind lzw.Kind) bool { return kind == lzw.LZ77 || kind == lzw.Triples }

func hasBits(kind lzw.Kind) bool { return kind != lzw.Static && !hasWindow(kind) }

func hasPolicy(kind lzw.Kind) bool {
	return hasBits(kind) && kind != lzw.LZFG && kind != lzw.Semistatic
}

// labFlags choose the dictionaries of compare, verify and trace.
type labFlags struct {
	flags           *pflag.FlagSet
	dicts, policies []string
	bits            []int
	words, text     string
	common          lzw.Config
}

func newLabFlags(cmd *cobra.Command, dicts []string, bits int) *labFlags {
	f := cmd.Flags()
	l := &labFlags{flags: f}
	f.SortFlags = false
	f.StringVar(&l.text, "text", "", "take this `STRING` in place of a file")
	f.StringSliceVar(&l.dicts, "dict", dicts, "dictionary `NAME`: "+labDicts)
	f.IntSliceVar(&l.bits, "bits", []int{bits}, "at most 2^`N` codes: 9 to 24 (fewer with --start), 0 unbounded")
	f.StringSliceVar(&l.policies, "full", []string{"reset"}, "`POLICY` when full: reset, freeze, adaptive or lru")
	f.StringVar(&l.common.Start, "start", "", "begin with only these `LETTERS`, numbered from 0")
	f.IntVar(&l.common.Growth, "growth", 0, "fpap adds at most `N` phrases after a short one (default: no limit)")
	f.StringVar(&l.words, "words", "", "static's word list: a `FILE` with one word a line")
	f.IntVar(&l.common.Window, "window", l.common.WindowSize(), "the window of lz77 and triples, of `N` bytes")
	choices := []string{"all"}
	for _, kind := range labKinds {
		choices = append(choices, kind.String())
	}
	complete(cmd, "dict", choices...)
	complete(cmd, "full", "reset", "freeze", "adaptive", "lru")
	return l
}

func (l *labFlags) kinds() (kinds []lzw.Kind, err error) {
	changed := l.flags.Changed
	names := l.dicts
	if !changed("dict") && (changed("words") || changed("window")) {
		names = nil // each of those flags names its dictionary
		if changed("words") {
			kinds = append(kinds, lzw.Static)
		}
		if changed("window") {
			kinds = append(kinds, lzw.LZ77)
		}
	}
	for _, name := range names {
		for _, kind := range labKinds {
			wanted := name == kind.String() || name == "all" && (kind != lzw.Static || l.words != "")
			if wanted && !slices.Contains(kinds, kind) {
				kinds = append(kinds, kind)
			}
		}
		if name != "all" && new(lzw.Kind).UnmarshalText([]byte(name)) != nil {
			return nil, fmt.Errorf("--dict takes %s, or all; not %q", labDicts, name)
		}
	}
	switch {
	case len(kinds) == 0:
		return nil, errors.New("--dict needs a name")
	case slices.Contains(kinds, lzw.Static) && l.words == "":
		return nil, errors.New("--dict static needs --words FILE; semistatic chooses its own words")
	case l.common.Window < 1:
		return nil, errors.New("--window must be 1 or more")
	case changed("start") && l.common.Start == "":
		return nil, errors.New("--start needs one letter or more")
	}
	return kinds, singleBytes("start", l.common.Start)
}

func singleBytes(flag, letters string) error {
	if utf8.RuneCountInString(letters) != len(letters) {
		return fmt.Errorf("each letter of --%s must be one byte, and those of %q are not", flag, letters)
	}
	return nil
}

// warnOfIgnored names the flags that none of the dictionaries takes.
func (l *labFlags) warnOfIgnored(kinds []lzw.Kind) {
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.String())
	}
	for _, flag := range []struct {
		name  string
		takes func(lzw.Kind) bool
	}{
		{"bits", hasBits}, {"full", hasPolicy}, {"window", hasWindow},
		{"growth", func(kind lzw.Kind) bool { return kind == lzw.FPAP }},
		{"words", func(kind lzw.Kind) bool { return kind == lzw.Static }},
		{"start", func(kind lzw.Kind) bool { return kind != lzw.Triples && (kind != lzw.LZ78 || l.flags.Changed("bits")) }},
	} {
		warnIfIgnored(l.flags, flag.name, !slices.ContainsFunc(kinds, flag.takes), "it does not apply to "+strings.Join(names, " or "))
	}
	warnIfIgnored(l.flags, "full", slices.Max(l.bits) == 0 && slices.ContainsFunc(kinds, hasPolicy), "without --bits the dictionary is never full")
}

func (l *labFlags) readWords() ([]string, error) {
	data, err := readFile(l.words, maxWordList, "a word list is held in a trie")
	if err != nil {
		return nil, about(l.words, err)
	}
	words, err := bench.ParseWords(data)
	if i := slices.IndexFunc(words, func(word string) bool { return !utf8.ValidString(word) }); i >= 0 {
		complain(about(l.words, fmt.Errorf("%q is not UTF-8, so it matches only text in the same code page", words[i])))
	}
	return words, about(l.words, err)
}

// configs returns each dictionary at each size, smallest first, under each policy.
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
		if config.Kind = kind; kind == lzw.Static {
			if config.Words, err = l.readWords(); err != nil {
				return nil, err
			}
		}
		for i, bits := range sizes {
			for k, policy := range policies {
				if config.Bits, config.Full = bits, policy; config.Validate() != nil {
					return nil, config.Validate()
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
	limitHeap(system.Unlimited)
	return configs, nil
}

// readText reads a file for the lab, whose tries take many times its size.
func readText(name string, limit int, why string) ([]byte, error) {
	const fixed, perByte = 16 << 20, 64
	text, err := readFile(name, int64(limit), why)
	if err != nil {
		return nil, err
	}
	return text, requireMemory("the lab", fixed+perByte*int64(min(len(text), 128<<20)), "")
}
