// Package filter rewrites parts of a block, reversibly, so that they repeat more:
// BCJ filters for branch targets in programs, and a delta filter with a transposition
// for records of a fixed length. Parts are found by their content alone, wherever in
// the block they lie. Any plan keeps the length, and is undone on any bytes.
//
// docs/filters.md specifies what a filter does, which is part of the archive
// format. How the parts are chosen is not.
package filter

import (
	"encoding/binary"
	"errors"

	"flexz/internal/arena"
	"flexz/internal/fields"
)

type kind uint8

const (
	plain kind = iota
	x86
	arm64
	records
	kinds
)

// A part is a stretch of the block and its filter.
type part struct {
	start, end int
	kind       kind
	origin     uint32 // for programs: the address that start is taken to have
	layout     layout // for records
}

// A Plan is the filtered parts of a block, in order.
type Plan []part

// A Filter keeps its buffers from one block to the next. The zero value is ready.
type Filter struct {
	filtered, tile []byte
	// For Choose.
	branches []branch
	trial    []byte
	seen     [1 << seenBits]uint32
}

// Memory returns the most bytes that a Filter takes to undo a plan. To choose and
// apply one it takes twice that, and a copy of the block.
func Memory(size int) int64 { return 2 * int64(min(size, tileSize)) }

// Apply returns text as the plan rewrites it. The result is valid until the
// next call.
func (f *Filter) Apply(text []byte, plan Plan) []byte {
	if len(plan) == 0 {
		return text
	}
	f.filtered = arena.Sized(f.filtered, len(text))
	copy(f.filtered, text)
	for _, p := range plan {
		f.apply(f.filtered[p.start:p.end], p)
	}
	return f.filtered
}

func (f *Filter) apply(data []byte, p part) {
	switch p.kind {
	case x86:
		applyX86(data, p.origin)
	case arm64:
		convertARM64(data, p.origin, 1)
	default:
		p.layout.word.combine(data, p.layout.lags[0], false)
		p.layout.word.combine(data, p.layout.lags[1], false)
		f.transpose(data, p.layout.columns, false)
	}
}

// Undo restores text in place.
func (f *Filter) Undo(text []byte, plan Plan) {
	for _, p := range plan {
		switch data := text[p.start:p.end]; p.kind {
		case x86:
			undoX86(data, p.origin)
		case arm64:
			convertARM64(data, p.origin, 1<<32-1)
		default:
			f.transpose(data, p.layout.columns, true)
			p.layout.word.combine(data, p.layout.lags[1], true)
			p.layout.word.combine(data, p.layout.lags[0], true)
		}
	}
}

// Decided returns how many bytes Undo gets right if only the first n that it is given
// are. Each filter reads a little ahead at most, but for the transposition.
func (plan Plan) Decided(n int) int {
	for _, p := range plan {
		if n <= p.start || n >= p.end {
			continue
		}
		switch have := n - p.start; p.kind {
		case x86:
			return p.start + max(have-3, 0) // an operand may begin in the last three
		case arm64:
			return p.start + have&^3
		default:
			return p.start + p.layout.decided(have, p.end-p.start)
		}
	}
	return n
}

// Append appends the plan as a block's payload begins with it.
func (plan Plan) Append(dst []byte) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(plan)))
	previous := 0
	for _, p := range plan {
		fields := []int64{int64(p.start - previous), int64(p.end - p.start), int64(p.kind), int64(p.origin)}
		if l := p.layout; p.kind == records {
			fields = append(fields[:3], int64(l.word), int64(l.lags[0]), int64(l.lags[1]), int64(l.columns))
		}
		for _, field := range fields {
			dst = binary.AppendUvarint(dst, uint64(field))
		}
		previous = p.end
	}
	return dst
}

// A plan has at most one part for every minPart bytes, and one more.
const minPart = 1 << 10

// Parse returns the plan for a text of size bytes, and the rest of the payload.
func Parse(payload []byte, size int) (plan Plan, rest []byte, err error) {
	in := fields.Reader{Rest: payload}
	var p part
	for count := in.Int(size/minPart + 1); count > 0 && !in.Failed; count-- {
		p = part{start: p.end + in.Int(size-p.end)}
		p.end = p.start + in.Int(size-p.start)
		p.kind = kind(in.Int(int(kinds) - 1))
		switch p.kind {
		case plain:
			in.Failed = true
		case records:
			p.layout = layout{word(in.Int(int(words) - 1)), [2]int{in.Int(maxLag), in.Int(maxLag)}, in.Int(maxColumns)}
		default:
			p.origin = uint32(in.Int64(1<<32 - 1))
		}
		plan = append(plan, p)
	}
	if in.Failed {
		return nil, nil, errors.New("the list of filters is not valid")
	}
	return plan, in.Rest, nil
}
