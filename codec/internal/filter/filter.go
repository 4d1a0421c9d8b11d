// Package filter rewrites parts of a block, reversibly, so that they repeat more:
// branch targets in programs, and records of a fixed length. Parts are found by
// their content alone, wherever in the block they lie.
//
// docs/filters.md specifies what a filter does, which is part of the archive
// format. How the parts are chosen is not.
package filter

import (
	"encoding/binary"
	"errors"

	"flexz/internal/arena"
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
	judge          judge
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
		p.layout.subtract(data)
		f.eachTile(data, p.layout.columns, toColumns)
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
			f.eachTile(data, p.layout.columns, toRows)
			p.layout.add(data)
		}
	}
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

var errPlan = errors.New("the list of filters is not valid")

// A plan has at most one part for every minPart bytes, and one more.
const minPart = 1 << 10

// Parse returns the plan for a text of size bytes, and the rest of the payload.
func Parse(payload []byte, size int) (plan Plan, rest []byte, err error) {
	next := func(limit uint32) uint32 {
		value, n := binary.Uvarint(payload)
		if n <= 0 || value > uint64(limit) {
			err = errPlan
			return 0
		}
		payload = payload[n:]
		return uint32(value)
	}
	upTo := func(limit int) int { return int(next(uint32(limit))) }
	var p part
	for count := upTo(size/minPart + 1); count > 0 && err == nil; count-- {
		p = part{start: p.end + upTo(size-p.end)}
		p.end = p.start + upTo(size-p.start)
		switch p.kind = kind(upTo(int(kinds) - 1)); p.kind {
		case plain:
			err = errPlan
		case records:
			p.layout = layout{word(upTo(int(words) - 1)), [2]int{upTo(maxLag), upTo(maxLag)}, upTo(maxColumns)}
		default:
			p.origin = next(1<<32 - 1)
		}
		plan = append(plan, p)
	}
	return plan, payload, err
}
