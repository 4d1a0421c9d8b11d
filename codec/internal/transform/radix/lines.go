package radix

import (
	"bytes"

	"flexz/internal/fields"
)

// A line unlike the one before it adds changeCost to a stream's irregularity, and any
// other takes 1 away. Past maxIrregularity this is a list of words, not a stream.
const (
	changeCost      = 4
	maxIrregularity = 3 * changeCost
)

// blankSize returns the length of the line break at the front of src, with the blanks around it, or of
// blanks that stand for one. A break may be spelled \n or \r, as in JSON: escaped is set just after the backslash.
func (a *alphabet) blankSize(src []byte, escaped bool) int {
	src = src[:min(len(src), maxBreak)]
	for i, c := range src {
		switch {
		case escaped && c != 'n' && c != 'r':
			return max(i-1, 0)
		case !escaped && c != '\n' && c != '\r' && c != ' ' && c != '\t' && (c != '\\' || a.has(c)):
			return i
		}
		escaped = c == '\\'
	}
	return len(src)
}

// lines judges whether a stream goes on after a line break.
type lines struct {
	column       int64 // digits since the last break
	width        int64 // of the last line, or that which Find saw; 0 if it saw none
	started      bool  // the first line, which may be short, is over
	breakSize    int
	irregularity int
}

// next notes a break. A line of a new width must end with a whole group, since
// otherwise it is more likely the last line of an encoding without padding.
func (l *lines) next(breakSize int, wholeGroup bool) (goesOn bool) {
	switch {
	case !l.started && l.column <= l.width:
	case l.column == l.width && breakSize == l.breakSize:
		l.irregularity = max(l.irregularity-1, 0)
	case l.column == l.width || wholeGroup:
		l.irregularity += changeCost
		l.width = l.column
	default:
		return false
	}
	l.column, l.started, l.breakSize = 0, true, breakSize
	return l.irregularity <= maxIrregularity
}

// A layout is the run-length code of a piece's lines.
type layout struct {
	runs         []byte
	count, width int // of the run that is not yet in runs
	lineBreak    []byte
}

func (l *layout) add(width int, lineBreak []byte) {
	if width != l.width || !bytes.Equal(lineBreak, l.lineBreak) {
		l.runs = l.appendRun(l.runs)
		l.count, l.width, l.lineBreak = 0, width, lineBreak
	}
	l.count++
}

func (l *layout) appendRun(dst []byte) []byte {
	if l.count == 0 {
		return dst
	}
	return fields.AppendSection(fields.AppendInt(fields.AppendInt(dst, l.count), l.width), l.lineBreak)
}
