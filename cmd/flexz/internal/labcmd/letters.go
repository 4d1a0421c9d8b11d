package labcmd

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"flexz/cmd/flexz/internal/report"
	"flexz/internal/display"
	"flexz/lzw"
)

func (l *labFlags) offerLetters() {
	l.flags.BoolVar(&l.letters, "letters", false, "take each UTF-8 character as one symbol, not each byte")
}

// checkLetters refuses a flag's letters unless each is one symbol, and all differ.
func (l *labFlags) checkLetters(flag, letters string) error {
	if l.letters {
		if _, err := display.NewAlphabet(letters); err != nil {
			return fmt.Errorf("--%s %w", flag, err)
		}
		if sorted := slices.Sorted(slices.Values([]rune(letters))); len(slices.Compact(sorted)) < len(sorted) {
			return fmt.Errorf("the letters of --%s must all differ, and those of %q do not", flag, letters)
		}
		return nil
	}
	if utf8.RuneCountInString(letters) == len(letters) {
		return nil
	}
	advice := "trace and verify take others with --letters"
	if l.flags.Lookup("letters") != nil {
		advice = "add --letters"
	}
	return fmt.Errorf("each letter of --%s must be one byte, and those of %q are not; %s", flag, letters, advice)
}

// symbols returns a text and its dictionary as the parsers take them. Under
// --letters that is with one byte for each letter, in --start and --words too.
func (l *labFlags) symbols(text []byte, config lzw.Config) (report.Text, report.Dict, error) {
	dict := report.Dict{Config: config, Name: l.nameOf(config.Kind)}
	if !l.letters {
		return report.Text{Symbols: text}, dict, nil
	}
	alphabet, err := display.NewAlphabet(l.start + string(text))
	if err != nil {
		return report.Text{}, dict, fmt.Errorf("--letters cannot take a text that %w", err)
	}
	// If the words' other letters do not fit, nothing is lost: they cannot match.
	if wider, err := display.NewAlphabet(l.start + string(text) + strings.Join(config.Words, "")); err == nil {
		alphabet = wider
	}
	symbols := alphabet.Encode(string(text))
	dict.Start, dict.Words = string(alphabet.Encode(l.start)), slices.Clone(config.Words)
	for i, word := range config.Words {
		dict.Words[i] = string(alphabet.Encode(word))
	}
	for i := 0; dict.Start != "" && i < len(symbols); i++ {
		if strings.IndexByte(dict.Start, symbols[i]) < 0 {
			return report.Text{}, dict, fmt.Errorf("letter %d is %q, which is not among the letters %q that the dictionary starts with",
				i, alphabet.Decode(symbols[i:i+1]), l.start)
		}
	}
	return report.Text{Symbols: symbols, Alphabet: alphabet}, dict, nil
}

// wholeLetters drops the part of a character that a limit on bytes has left at the end.
func wholeLetters(text []byte) []byte {
	for start := len(text) - 1; start >= max(len(text)-utf8.UTFMax, 0); start-- {
		if utf8.RuneStart(text[start]) && !utf8.FullRune(text[start:]) {
			return text[:start]
		}
	}
	return text
}
