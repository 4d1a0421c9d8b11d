package words

import (
	"bytes"

	"flexz/internal/fields"
)

// Where prose was wrapped to a width, its line breaks cut up phrases that would
// repeat, and yet follow from the width. So they become spaces, and a mark for each
// says which space it was, counting from the margin.

var lineEnds = [...]string{"\n", "\r\n", " \n", " \r\n"}

// Any other mark is odd for a space at or before the margin, and even for one after.
const (
	wholeLine    = 0
	endOfSection = 255
)

// wrap moves the joined lines at text[from:] to the start of text, and breaks them.
// It returns how much it wrote, which is sound even if the lines were cut short.
func wrap(text []byte, from int, breaks []byte) (n int, err error) {
	move := func(length int) {
		n += copy(text[n:], text[from:from+length])
		from += length
	}
	r := fields.Reader{Rest: breaks}
	for len(r.Rest) > 0 {
		gap := r.Int(MaxText)
		width := int(r.Byte())
		lineEnd := lineEnds[r.Int(len(lineEnds)-1)]
		move(min(gap, len(text)-from))
		for mark := r.Byte(); !r.Failed && mark != endOfSection; mark = r.Byte() {
			move(shortLines(text[from:], width))
			at := findBreak(text[from:], width, mark)
			switch {
			case at < 0:
				return n, errBreak
			case mark == wholeLine:
				move(at + 1)
			case n+len(lineEnd) > from+1:
				return n, errBreak
			default:
				move(at)
				n += copy(text[n:], lineEnd)
				from++
			}
		}
	}
	if r.Failed {
		return n, errBreak
	}
	move(len(text) - from)
	return n, nil
}

// shortLines returns the length of the first lines of text that end within the margin.
func shortLines(text []byte, width int) (length int) {
	for {
		at := bytes.IndexByte(text[length:min(length+width+1, len(text))], '\n')
		if at < 0 {
			return length
		}
		length += at + 1
	}
}

// findBreak returns the position of the byte that a mark names, or -1.
func findBreak(line []byte, width int, mark byte) int {
	if len(line) <= width {
		return -1
	}
	if mark == wholeLine {
		return bytes.IndexByte(line, '\n')
	}
	at, step := width+1, 1
	if mark%2 == 1 {
		at, step = width, -1
	}
	// The lower limit keeps the time linear.
	for spaces := (int(mark) + 1) / 2; at >= width/2 && at < len(line); at += step {
		if line[at] != ' ' {
			continue
		}
		spaces--
		if spaces == 0 {
			return at
		}
	}
	return -1
}
