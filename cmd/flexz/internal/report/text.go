// Package report presents the lab's results: as tables, CSV, JSON, DOT and HTML.
// A name or a text from the user is always escaped for the medium that shows it.
package report

import (
	"strings"

	"flexz/internal/display"
)

// A Text is the symbols that the parsers read, and what they stand for. Positions
// count symbols.
type Text struct {
	Symbols []byte
	display.Alphabet
	// From is how many bytes of the input come before the text. No parser sees them.
	From int
}

func (t Text) size() string { return display.Plural(len(t.Symbols), t.Unit()) }

// extent is the size, and the place in the input if that is not its start.
func (t Text) extent() string {
	if t.From == 0 {
		return t.size()
	}
	return t.size() + " from byte " + display.Count(t.From)
}

// Part names a text that is not all of its input.
func (t Text) Part() string {
	if t.From == 0 {
		return "the first " + t.size()
	}
	return "the " + t.extent()
}

// counts returns the text's size in bytes and, if those are not its symbols, in letters.
func (t Text) counts() (bytes int, letters *int) {
	if !t.IsBytes() {
		letters = new(len(t.Symbols))
	}
	return len(t.Decode(t.Symbols)), letters
}

func paragraph(text string) string { return display.Wrap("  ", strings.Fields(text)) }

func prose(text string) string { return display.Wrap("", strings.Fields(text)) }

func footnotes(paragraphs []string) (text string) {
	for _, paragraph := range paragraphs {
		text += "\n" + prose(paragraph)
	}
	return text
}
