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

// alignCuts draws text[from:to] once for each parse, one above the other, with a
// bar at every cut. They are brought level only after a cut that all of them make,
// so no phrase has a gap in it.
func alignCuts(text []byte, from, to int, parses ...parse) string {
	var out strings.Builder
	for drawn := glyphs(text, from, to, parses); len(drawn) > 0; {
		lines, widest := make([]string, len(parses)), 0
		for i, p := range parses {
			lines[i] = fmt.Sprintf("%-10s", p.name)
		}
		fmt.Fprintf(&out, "byte %d\n", drawn[0].start)
		for ; len(drawn) > 0 && widest+display.Width(drawn[0].shape)+1 < display.Columns; drawn = drawn[1:] {
			end, level := to, true
			if len(drawn) > 1 {
				end = drawn[1].start
			}
			for i, p := range parses {
				if lines[i] += drawn[0].shape; p.cutsAt(end) {
					lines[i] += "|"
				}
				level, widest = level && p.cutsAt(end), max(widest, display.Width(lines[i]))
			}
			for i := 0; level && i < len(lines); i++ {
				lines[i] += strings.Repeat(" ", widest-display.Width(lines[i]))
			}
		}
		for _, line := range lines {
			fmt.Fprintln(&out, strings.TrimRight(line, " "))
		}
	}
	return out.String()
}
