package main

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"flexz/bench"
	"flexz/lzw"
)

const (
	maxWordList = 16 << 20
	labDicts    = "lzw, lz78, fpa, fpap, lzfg, lzap, lzy, lzmw, static or lz77"
	// textName stands for --text in reports.
	textName = "(text)"
)

var labKinds = []lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP, lzw.LZFG, lzw.LZAP, lzw.LZY, lzw.LZMW, lzw.Static, lzw.LZ77}

// labFlags choose the dictionaries of compare, verify and trace.
type labFlags struct {
	cmd    *cobra.Command
	dicts  []string
	bits   []int
	words  string
	common lzw.Config
}

func newLabFlags(cmd *cobra.Command, dicts []string, bits int) *labFlags {
	l := &labFlags{cmd: cmd}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringSliceVar(&l.dicts, "dict", dicts, "dictionary `NAME`: "+labDicts)
	f.IntSliceVar(&l.bits, "bits", []int{bits}, "at most 2^`N` codes: 9 to 24, 0 unbounded")
	f.TextVar(&l.common.Full, "full", lzw.Reset, "`POLICY` when full: reset, freeze, adaptive or lru")
	f.IntVar(&l.common.Growth, "growth", 0, "fpap adds at most `N` phrases after a short one (default: no limit)")
	f.StringVar(&l.words, "words", "", "static's word list: a `FILE` with one word a line")
	f.IntVar(&l.common.Window, "window", l.common.WindowSize(), "lz77's window, of `N` bytes")
	choices := []string{"all"}
	for _, kind := range labKinds {
		choices = append(choices, kind.String())
	}
	complete(cmd, "dict", choices...)
	complete(cmd, "full", "reset", "freeze", "adaptive", "lru")
	return l
}

func (l *labFlags) kinds() (kinds []lzw.Kind, err error) {
	changed := l.cmd.Flags().Changed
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
	case slices.Contains(kinds, lzw.Static) != (l.words != ""):
		return nil, errors.New("--dict static and --words FILE go together")
	case l.common.Window < 1:
		return nil, errors.New("--window must be 1 or more")
	}
	return kinds, nil
}

// configs returns each dictionary at each size, smallest first.
func (l *labFlags) configs() ([]lzw.Config, error) {
	kinds, err := l.kinds()
	if err != nil {
		return nil, err
	}
	config := l.common
	if l.words != "" {
		data, err := readFile(l.words, maxWordList, "a word list is held in a trie")
		if err == nil {
			config.Words, err = bench.ParseWords(data)
		}
		if err != nil {
			return nil, about(l.words, err)
		}
		if i := slices.IndexFunc(config.Words, func(word string) bool { return !utf8.ValidString(word) }); i >= 0 {
			complain(about(l.words, fmt.Errorf("%q is not UTF-8, so it matches only text in the same code page", config.Words[i])))
		}
	}
	sizes := slices.Compact(slices.Sorted(slices.Values(l.bits)))
	if sizes[0] == 0 {
		sizes = append(sizes[1:], 0)
	}
	var configs []lzw.Config
	for _, config.Kind = range kinds {
		for _, config.Bits = range sizes {
			if err := config.Validate(); err != nil {
				return nil, err
			}
			if !hasBits(config.Kind) {
				config.Bits = 0
				configs = append(configs, config)
				break
			}
			configs = append(configs, config)
		}
	}
	return configs, nil
}

func hasBits(kind lzw.Kind) bool { return kind != lzw.Static && kind != lzw.LZ77 }
