package manual

import (
	"strings"

	"github.com/mattn/go-runewidth"

	"flexz/internal/display"
)

func widest(lines []string) (width int) {
	for _, line := range lines {
		width = max(width, display.Width(line))
	}
	return width
}

// split divides a line that is wider than width: at the last space that fits, or else
// within a word.
func split(line string, width int) (head, rest string) {
	head = runewidth.Truncate(line, width, "")
	margin := len(line) - len(strings.TrimLeft(line, " "))
	if space := strings.LastIndexByte(line[:len(head)+1], ' '); space > margin {
		head = line[:space]
	}
	return strings.TrimRight(head, " "), strings.TrimLeft(line[len(head):], " ")
}

// wrap fills lines with the words of text.
func wrap(text string, width int) (lines []string) {
	text = strings.Join(strings.Fields(text), " ")
	for display.Width(text) > width {
		var head string
		head, text = split(text, width)
		lines = append(lines, head)
	}
	return append(lines, text)
}

// foldCode breaks a line of code with backslashes, so that a command can still be pasted.
// A comment at its end moves above it, since a backslash does not continue one.
func foldCode(line string, width int) (lines []string) {
	if code, comment, ok := strings.Cut(line, "  # "); ok && display.Width(line) > width {
		for _, part := range wrap(comment, width-2) {
			lines = append(lines, "# "+part)
		}
		line = strings.TrimRight(code, " ")
	}
	for display.Width(line) > width {
		head, rest := split(line, width-2)
		lines, line = append(lines, head+` \`), "    "+rest
	}
	return append(lines, line)
}
