package words

import (
	"bytes"
	"encoding/binary"
	"slices"

	"flexz/internal/arena"
)

const (
	// A width is chosen for each group of lines.
	groupLines = 128
	// A narrower column is more likely a table or verse than wrapped prose.
	minWidth, maxWidth = 40, 200
	// A break whose mark would be higher is far from the margin, and so is the author's own.
	mostMark = 8
)

// An unwrapper joins the lines of wrapped prose.
type unwrapper struct {
	joined, breaks []byte
	section        margin // the open one, or zero
	marked         int    // the length of joined after the last line with a mark
	lines          [groupLines + 1]line
}

// A margin is how a section's lines were wrapped.
type margin struct{ width, lineEnd int }

// A line is text[start:end]. Its first length bytes come before lineEnds[lineEnd].
type line struct {
	start, end, length, lineEnd int
	// firstWord is the length up to the first space, or 0 if the line does not look
	// like the rest of a sentence.
	firstWord int
}

// mostBreaks is the most bytes of breaks: a mark stands for over minWidth/2 bytes,
// and a section's other fields for many marks.
func mostBreaks(size int) int { return size/16 + 16 }

// unwrap sets joined and breaks. There is room for padding after joined.
func (u *unwrapper) unwrap(text []byte) {
	u.joined = arena.Sized(u.joined, len(text)+padding)[:0]
	u.breaks = arena.Sized(u.breaks, mostBreaks(len(text)))[:0]
	u.section, u.marked = margin{}, 0
	start := 0
	for {
		lines := splitLines(u.lines[:0], text, start)
		if len(lines) < 2 {
			break
		}
		// The last line is only looked at, and starts the next group.
		end := lines[len(lines)-1].start
		u.setSection(chooseMargin(lines, u.section))
		if u.section == (margin{}) {
			u.joined = append(u.joined, text[start:end]...)
		} else {
			u.join(text, lines)
		}
		start = end
	}
	u.setSection(margin{})
	u.joined = append(u.joined, text[start:]...)
}

// splitLines fills the capacity of lines with whole lines from text[start:].
func splitLines(lines []line, text []byte, start int) []line {
	for len(lines) < cap(lines) {
		length := bytes.IndexByte(text[start:], '\n')
		if length < 0 {
			break
		}
		l := line{start: start, end: start + length + 1, length: length}
		if l.length > 0 && text[start+l.length-1] == '\r' {
			l.length, l.lineEnd = l.length-1, 1
		}
		if l.length > 0 && text[start+l.length-1] == ' ' {
			l.length, l.lineEnd = l.length-1, l.lineEnd+2
		}
		if b := text[start]; isLetter(b) || b == '"' || b == '\'' || b == '(' {
			l.firstWord = bytes.IndexByte(text[start:start+l.length], ' ')
			if l.firstWord < 0 {
				l.firstWord = l.length
			}
		}
		lines, start = append(lines, l), l.end
	}
	return lines
}

// chooseMargin returns the margin that foretells the most breaks, or zero if that
// is too few to pay. It keeps to the current one if that is nearly as good.
func chooseMargin(lines []line, current margin) (best margin) {
	var ends [len(lineEnds)]int
	var hits [maxWidth + 2]int // first as the differences from width to width
	long := 0
	for i, next := range lines[1:] {
		if l := lines[i]; next.firstWord > 0 && l.length >= minWidth && l.length <= maxWidth {
			long++
			ends[l.lineEnd]++
			hits[l.length]++
			hits[min(l.length+next.firstWord, maxWidth)+1]--
		}
	}
	if long < max(len(lines)/4, 16) { // too few to pay for a section
		return margin{}
	}
	for width := minWidth; width <= maxWidth; width++ {
		hits[width] += hits[width-1]
	}
	best = margin{slices.Index(hits[:], slices.Max(hits[:])), slices.Index(ends[:], slices.Max(ends[:]))}
	switch {
	case 3*hits[best.width] < long: // no width explains a third of the breaks
		return margin{}
	case current.lineEnd == best.lineEnd && hits[current.width]+4 >= hits[best.width]:
		return current
	}
	return best
}

func (u *unwrapper) setSection(m margin) {
	if m == u.section {
		return
	}
	if u.section != (margin{}) {
		u.breaks = append(u.breaks, endOfSection)
	}
	u.section = m
	if m != (margin{}) {
		u.breaks = binary.AppendUvarint(u.breaks, uint64(len(u.joined)-u.marked))
		u.breaks, u.marked = append(u.breaks, byte(m.width), byte(m.lineEnd)), len(u.joined)
	}
}

// join appends all of lines but the last, with their marks.
func (u *unwrapper) join(text []byte, lines []line) {
	for i, next := range lines[1:] {
		l := lines[i]
		mark := u.section.mark(text, l, next)
		if mark == wholeLine {
			u.joined = append(u.joined, text[l.start:l.end]...)
		} else {
			u.joined = append(append(u.joined, text[l.start:l.start+l.length]...), ' ')
		}
		if mark != wholeLine || l.end-l.start > u.section.width+1 {
			u.breaks, u.marked = append(u.breaks, byte(mark)), len(u.joined)
		}
	}
}

// mark returns the mark that breaks l from next once they are joined, or wholeLine.
func (m margin) mark(text []byte, l, next line) (mark int) {
	switch {
	case l.lineEnd != m.lineEnd || next.firstWord == 0 || l.length <= m.width/2 || l.length+next.length < m.width:
		return wholeLine
	case l.length > m.width:
		mark = 2 + 2*bytes.Count(text[l.start+m.width+1:l.start+l.length], []byte{' '})
	case l.length+next.firstWord >= m.width:
		return 1
	default:
		mark = 1 + 2*bytes.Count(text[next.start:][:m.width-l.length], []byte{' '})
	}
	if mark > mostMark {
		return wholeLine
	}
	return mark
}
