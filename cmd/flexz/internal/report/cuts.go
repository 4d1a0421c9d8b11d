package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"flexz/internal/display"
)

// A parse is a name and where its phrases end.
type parse struct {
	name string
	cuts []int
}

func (p parse) cutsAt(pos int) bool {
	_, found := slices.BinarySearch(p.cuts, pos)
	return found
}

// A glyph is how some bytes are drawn.
type glyph struct {
	span
	shape string
}

const (
	spaceShape = "␣"
	tailShape  = "·"
)

// glyphs draws text[from:to]. A character that a parse cuts through is drawn at
// its first byte, with a dot for each byte after it.
func glyphs(text Text, from, to int, parses []parse) (drawn []glyph) {
	for pos := from; pos < to; {
		size := 1
		if text.IsBytes() {
			_, size = utf8.DecodeRune(text.Symbols[pos:to])
		}
		shape := text.Spell(text.Symbols[pos : pos+size])
		switch {
		case shape == " ":
			shape = spaceShape
		case shape == "|":
			shape = `\x7c`
		case display.Width(shape) == 0 || shape == spaceShape || shape == tailShape:
			shape = strings.Trim(fmt.Sprintf("%+q", shape), `"`)
		}
		end := pos + size
		for inside := pos + 1; inside < end; inside++ {
			if slices.ContainsFunc(parses, func(p parse) bool { return p.cutsAt(inside) }) {
				size = 1
			}
		}
		for ; pos < end; pos, shape = pos+size, tailShape {
			drawn = append(drawn, glyph{span{pos, pos + size}, shape})
		}
	}
	return drawn
}

// alignCuts draws text[from:to] once for each parse, one above the other, with a
// bar at every cut. Each set of lines starts level. Nothing is padded, since a
// gap between two bars would look like a part of the text.
func alignCuts(text Text, from, to int, parses ...parse) string {
	var out strings.Builder
	for drawn := glyphs(text, from, to, parses); len(drawn) > 0; {
		lines, widest := make([]string, len(parses)), 0
		for i, p := range parses {
			lines[i] = fmt.Sprintf("%-10s", p.name)
		}
		fmt.Fprintf(&out, "%s %d\n", text.Unit(), drawn[0].Start)
		for ; len(drawn) > 0 && widest+display.Width(drawn[0].shape)+1 < display.Columns; drawn = drawn[1:] {
			for i, p := range parses {
				lines[i] += drawn[0].shape
				if p.cutsAt(drawn[0].End) {
					lines[i] += "|"
				}
				widest = max(widest, display.Width(lines[i]))
			}
		}
		for _, line := range lines {
			fmt.Fprintln(&out, strings.TrimRight(line, " "))
		}
	}
	return out.String()
}
