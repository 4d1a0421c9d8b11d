package display

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// An Alphabet says what the symbols of a text stand for. The parsers take a byte
// as a symbol, so each letter of a UTF-8 text is given a byte of its own. In the
// zero Alphabet every byte stands for itself.
type Alphabet struct {
	letters map[byte]rune
	symbols map[rune]byte
}

// NewAlphabet returns an alphabet with the letters of text. ASCII keeps its values.
// The other letters take those from 128 on, in order, and then any that text leaves free.
func NewAlphabet(text string) (Alphabet, error) {
	if !utf8.ValidString(text) {
		return Alphabet{}, errors.New("is not UTF-8")
	}
	used := map[rune]bool{}
	for _, letter := range text {
		used[letter] = true
	}
	if len(used) > 256 {
		return Alphabet{}, fmt.Errorf("has %s different letters, and 256 is the most", Count(len(used)))
	}
	a := Alphabet{map[byte]rune{}, map[rune]byte{}}
	for letter := range rune(utf8.RuneSelf) {
		a.letters[byte(letter)] = letter
	}
	next := byte(utf8.RuneSelf)
	for _, letter := range slices.Sorted(maps.Keys(used)) {
		if letter < utf8.RuneSelf {
			continue
		}
		for next < utf8.RuneSelf && used[rune(next)] {
			next++
		}
		a.letters[next] = letter
		next++
	}
	for symbol, letter := range a.letters {
		a.symbols[letter] = symbol
	}
	return a, nil
}

// IsBytes reports whether a is the zero Alphabet.
func (a Alphabet) IsBytes() bool { return a.letters == nil }

// Unit names a symbol.
func (a Alphabet) Unit() string {
	if a.IsBytes() {
		return "byte"
	}
	return "letter"
}

// Encode returns the symbols of text, up to the first letter that a lacks.
func (a Alphabet) Encode(text string) []byte {
	if a.IsBytes() {
		return []byte(text)
	}
	var symbols []byte
	for _, letter := range text {
		symbol, ok := a.symbols[letter]
		if !ok {
			break
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

// Decode undoes Encode.
func (a Alphabet) Decode(symbols []byte) []byte {
	if a.IsBytes() {
		return symbols
	}
	var text []byte
	for _, symbol := range symbols {
		text = utf8.AppendRune(text, a.letters[symbol])
	}
	return text
}

// Spell is Text for symbols.
func (a Alphabet) Spell(symbols []byte) string { return Text(a.Decode(symbols)) }

// Respell takes what Text made of some symbols, and returns what Spell makes of them.
func (a Alphabet) Respell(spelled string) string {
	symbols, _ := strconv.Unquote(`"` + strings.ReplaceAll(spelled, `"`, `\"`) + `"`) // Text wrote it
	return a.Spell([]byte(symbols))
}
