package codestream

import (
	"encoding/binary"
	"math/bits"

	"flexz/internal/prefix"
)

// peekSize is how many like bytes make a run.
const peekSize = 8

func isRun(peek uint64) bool { return peek == bits.RotateLeft64(peek, 8) }

func startsRun(text []byte) bool {
	return len(text) >= peekSize && isRun(binary.LittleEndian.Uint64(text))
}

// repeatsUpTo returns how many times the first byte repeats, up to most.
func repeatsUpTo(text []byte, most int) (n int) {
	const stride = 128 // strings are compared with the widest instructions
	for n+stride <= most && string(text[n:n+stride]) == string(text[n+1:n+1+stride]) {
		n += stride
	}
	return n + prefix.Common(text[n:most], text[n+1:])
}

// crossRun extends a pair of like bytes for as long as they repeat, in one step. Only the
// phrases that were added since the last crossing take a step each.
func (t *table) crossRun(m match) match {
	rest := t.text[m.start+1:]
	run := &t.runs[rest[0]]
	if len(*run) == 0 {
		*run = append(*run, m.phrase)
	}
	repeats := repeatsUpTo(rest, min(len(*run), len(rest))-1)
	for m.end, m.phrase = m.end+repeats, (*run)[repeats]; m.end < len(t.text) && t.text[m.end] == rest[0]; {
		longer := t.extend(t.text[:m.end+1], m)
		if longer.end == m.end {
			break
		}
		m, *run = longer, append(*run, longer.phrase)
	}
	return m
}

// runStart returns where the repeats of text[pos] start.
func runStart(text []byte, pos int) int {
	for pos >= peekSize-1 && startsRun(text[pos-(peekSize-1):]) {
		pos -= peekSize - 1
	}
	for pos > 0 && text[pos-1] == text[pos] {
		pos--
	}
	return pos
}
