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

// A glyph is how the bytes from start on are drawn.
type glyph struct {
	start int
	shape string
}

const (
	spaceShape = "␣"
	tailShape  = "·"
)

// glyphs draws text[from:to]. A character that a parse cuts through is drawn at
// its first byte, with a dot for each byte after it.
func glyphs(text []byte, from, to int, parses []parse) (drawn []glyph) {
	for pos := from; pos < to; {
		_, size := utf8.DecodeRune(text[pos:to])
		shape := display.Text(text[pos : pos+size])
		switch {
		case shape == " ":
			shape = spaceShape
		case shape == "|":
			shape = `\x7c`
		case display.Width(shape) == 0 || shape == spaceShape || shape == tailShape:
			shape = strings.Trim(fmt.Sprintf("%+q", shape), `"`)
		}
		drawn = append(drawn, glyph{pos, shape})
		split := false
		for inside := pos + 1; inside < pos+size; inside++ {
			split = split || slices.ContainsFunc(parses, func(p parse) bool { return p.cutsAt(inside) })
		}
		for inside := pos + 1; split && inside < pos+size; inside++ {
			drawn = append(drawn, glyph{inside, tailShape})
		}
		pos += size
	}
	return drawn
}

// alignCuts draws text[from:to] once for each parse, one above the other, with
// a bar at every cut.
func alignCuts(text []byte, from, to int, parses ...parse) string {
	const margin = 10
	var out strings.Builder
	for drawn := glyphs(text, from, to, parses); len(drawn) > 0; {
		lines := make([]string, len(parses))
		fmt.Fprintf(&out, "byte %d\n", drawn[0].start)
		for width := margin; len(drawn) > 0 && width+display.Width(drawn[0].shape)+1 < display.Columns; drawn = drawn[1:] {
			end := to
			if len(drawn) > 1 {
				end = drawn[1].start
			}
			gap := ""
			if slices.ContainsFunc(parses, func(p parse) bool { return p.cutsAt(end) }) {
				gap = " "
			}
			for i, p := range parses {
				if lines[i] += drawn[0].shape; p.cutsAt(end) {
					lines[i] += "|"
				} else {
					lines[i] += gap
				}
			}
			width += display.Width(drawn[0].shape) + len(gap)
		}
		for i, p := range parses {
			fmt.Fprintf(&out, "%-*s%s\n", margin, p.name, strings.TrimRight(lines[i], " "))
		}
	}
	return out.String()
}
