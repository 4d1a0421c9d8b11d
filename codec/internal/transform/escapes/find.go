package escapes

import (
	"flexz/codec/internal/transform/piece"
	"flexz/codec/internal/transform/radix"
)

const (
	reach  = 1024 // how far from a probe an escape is sought. One digit of compressed data in 64 is a slash.
	glance = 64   // bytes after a probe that must be in the stream
)

// Find returns the stream that text[at] lies in and where it starts, or nil. It reads
// nothing before floor, which may be in the middle of the stream.
func Find(text []byte, floor, at int) (s piece.Stream, start int) {
	if _, end := extent(text, max(floor, at-maxEscape), at, glance); end < at+glance {
		return nil, 0
	}
	start, end := extent(text, max(floor, at-reach), at, reach)
	var trial Stream
	buffer := make([]byte, 0, end-start)
	unescaped := trial.Next(&buffer, text[start:end], cap(buffer)).Text
	if !trial.spellings.hideBase64() {
		return nil, 0
	}
	if inner, _ := radix.FindBase64(unescaped, 0, len(unescaped)/2); inner == nil {
		return nil, 0
	}
	start, _ = extent(text, floor, at, reach) // only a find may spend long on looking back
	return new(Stream), start
}

// extent returns the stretch around text[at] that one stream could take, up to about ahead bytes after at.
func extent(text []byte, floor, at, ahead int) (start, end int) {
	for start = at; start > floor && classes[text[start-1]] != foreign; {
		start--
	}
	var seen spellings
	var lastEnd [len(escapable)]int
	for end = start; end < min(at+ahead, len(text)); {
		if classes[text[end]] == plain {
			end++
			continue
		}
		index, size := seen.parse(text[end:])
		switch spelling := text[end : end+size]; {
		case size == 0 && end < at:
			start, end = end+1, end+1
		case size == 0, string(spelling) != seen[index] && lastEnd[index] > at:
			return start, end
		default:
			if string(spelling) != seen[index] { // the stream starts after the last other spelling
				start, seen[index] = max(start, lastEnd[index]), string(spelling)
			}
			end += size
			lastEnd[index] = end
		}
	}
	return start, end
}
