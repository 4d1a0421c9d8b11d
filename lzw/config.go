// Package lzw holds the dictionary parsers: which phrases exist, and when.
//
// A dictionary parser reads the text and adds phrases. It does not cut the
// text into codes; package fp does that. A [Decoder] runs the same dictionary
// parser over its own output, so it serves every output parser.
package lzw

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"flexz/internal/enum"
)

// A Kind names a dictionary parser.
type Kind uint8

// The dictionaries. All but LZ78 and Triples start with the 256 bytes as codes 0
// to 255, or with Config.Start.
const (
	// LZW reads on while its string is a phrase, then adds the string plus
	// the byte that missed and restarts at that byte.
	LZW Kind = iota
	// LZ78 starts empty and restarts after the byte that missed. Each code
	// is a phrase and one literal byte.
	LZ78
	// FPA adds, at each output cut, the longest match there plus one byte.
	FPA
	// FPAP adds, after output phrases P and S, P plus each prefix of S.
	FPAP
	// LZAP is FPAP's rule applied to its own greedy matches.
	LZAP
	// LZY adds each byte to every suffix of its current match.
	LZY
	// LZMW adds PS alone after greedy matches P and S, so it lacks prefixes.
	LZMW
	// Static is Config.Words and their prefixes.
	Static
	// LZ77 is every substring of the last Config.Window bytes. A code is a match
	// or a literal, so textbooks call it LZSS.
	LZ77
	// Custom follows Config.NewRule.
	Custom
	// LZFG adds, at each output cut, every prefix of the text from there on
	// (Fiala and Greene).
	LZFG
	// Triples is LZ77 as Ziv and Lempel had it: each code is a match, which may be
	// empty, and one literal byte.
	Triples
	// Semistatic is Static with a word list that is chosen for the text; see Config.For.
	Semistatic
)

var kindNames = []string{"lzw", "lz78", "fpa", "fpap", "lzap", "lzy", "lzmw", "static", "lz77", "custom", "lzfg", "triples", "semistatic"}

func (k Kind) String() string { return enum.Name(k, kindNames) }

// MarshalText returns the name that the command line uses.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText accepts the name of a built-in dictionary, and lzss for LZ77.
func (k *Kind) UnmarshalText(text []byte) error {
	if string(text) == "lzss" {
		*k = LZ77
		return nil
	}
	kinds := slices.DeleteFunc(slices.Clone(kindNames), func(name string) bool { return name == Custom.String() })
	var listed Kind
	if err := enum.Parse(&listed, text, kinds); err != nil {
		return err
	}
	return enum.Parse(k, text, kindNames)
}

// A Policy says what a full dictionary does when it is offered a phrase.
type Policy uint8

// The policies. No phrase crosses a reset.
const (
	// Reset starts again from the first dictionary.
	Reset Policy = iota
	// Freeze keeps the dictionary as it is.
	Freeze
	// Adaptive freezes, and resets once the ratio falls.
	Adaptive
	// LRU gives up the leaf that has gone longest without being added or
	// extended.
	LRU
)

var policyNames = []string{"reset", "freeze", "adaptive", "lru"}

func (p Policy) String() string { return enum.Name(p, policyNames) }

// MarshalText returns the name that the command line uses.
func (p Policy) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText accepts the name of a policy.
func (p *Policy) UnmarshalText(text []byte) error { return enum.Parse(p, text, policyNames) }

// A Rule is a dictionary parser of your own. It is called after each byte with
// the text seen since the last reset. Calling add makes seen[start:end] a
// phrase from the next byte on. A decoder runs the rule too, so it must depend
// on nothing but seen.
type Rule func(seen []byte, add func(start, end int))

// Limits on a Config and on the text.
const (
	MinBits = 9
	MaxBits = 24
	// MaxPhrase is the longest phrase that FPAP, LZAP, LZY and LZMW add. Their
	// phrases can grow as fast as the text, so it bounds the work on repeats.
	MaxPhrase = 4095

	maxText       = 1 << 30
	maxGrowth     = 255
	maxWindow     = 1 << 16
	defaultWindow = 1 << 12 // as in the usual LZSS coders
)

// A Config describes a dictionary. The zero value is unbounded LZW.
type Config struct {
	Kind Kind
	// Bits bounds the dictionary at 2^Bits codes; 0 is unbounded. Static, LZ77 and
	// Triples have a size of their own and ignore Bits and Full. LZFG keeps its
	// latest 2^Bits cuts and Semistatic its best words, and both ignore Full.
	Bits int
	Full Policy
	// Growth, up to 255, is the most prefixes of S that FPAP adds to P; 0 is
	// no limit. A P longer than twice Growth takes them all, since periodic
	// text could otherwise add the same few phrases for ever.
	Growth int
	// Words is the word list of Static and Semistatic.
	Words []string
	// Window is the size of the window of LZ77 and Triples, up to 65536; 0 means 4096.
	Window int
	// NewRule starts a Custom dictionary, and is called again at each reset.
	NewRule func() Rule
	// Start, if set, is the only bytes that the text may have. They take the codes
	// from 0 on, and Bits may be as low as leaves room for one more.
	Start string
	// Longest bounds a match of LZ77 and Triples, as a look-ahead buffer does. It is
	// up to 65536; 0 leaves only the window to bound it.
	Longest int
}

// Validate reports the first field that is out of range.
func (c Config) Validate() error {
	switch {
	case c.Kind > Semistatic:
		return fmt.Errorf("unknown dictionary %v", c.Kind)
	case len(slices.Compact(slices.Sorted(slices.Values([]byte(c.Start))))) < len(c.Start):
		return fmt.Errorf("the letters to start with must all differ, and those of %q do not", c.Start)
	case c.Bits != 0 && (c.Bits < bits.Len(uint(len(c.letters()))) || c.Bits > MaxBits):
		return fmt.Errorf("bits must be %d to %d, or 0 for unbounded, not %d", bits.Len(uint(len(c.letters()))), MaxBits, c.Bits)
	case c.Full > LRU:
		return fmt.Errorf("unknown policy %v for a full dictionary", c.Full)
	case c.Growth < 0 || c.Growth > maxGrowth:
		return fmt.Errorf("growth must be 1 to %d, or 0 for no limit, not %d", maxGrowth, c.Growth)
	case c.Window < 0 || c.Window > maxWindow:
		return fmt.Errorf("window must be 1 to %d, not %d", maxWindow, c.Window)
	case c.Longest < 0 || c.Longest > maxWindow:
		return fmt.Errorf("the longest match must be 1 to %d, not %d", maxWindow, c.Longest)
	case c.Kind == Static && len(c.Words) == 0:
		return errors.New("the static dictionary needs a word list")
	case (c.Kind == Custom) != (c.NewRule != nil):
		return errors.New("the Custom kind and NewRule go together")
	}
	return nil
}

// WindowSize returns Window, or its default.
func (c Config) WindowSize() int { return cmp.Or(c.Window, defaultWindow) }

var allBytes = func() string {
	var all [256]byte
	for b := range all {
		all[b] = byte(b)
	}
	return string(all[:])
}()

// letters returns the single bytes, by their codes.
func (c Config) letters() string { return cmp.Or(c.Start, allBytes) }

func (c Config) codeOf(letter byte) int {
	if c.Start == "" {
		return int(letter)
	}
	return strings.IndexByte(c.Start, letter)
}

// endsInLiteral is true where each code is a phrase and one more byte.
func (k Kind) endsInLiteral() bool { return k == LZ78 || k == Triples }

func (k Kind) isStatic() bool { return k == Static || k == Semistatic }
