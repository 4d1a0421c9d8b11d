package codestream

import (
	"math"

	"flexz/fp"
)

// A style says when to cut a phrase short while the table grows. That lets the
// next phrase reach farther, but spends an entry on a duplicate and forgoes the
// one that greedy would add. A style cuts for a gain of 1, 2, or 3 or more
// bytes if the forgone string comes again fewer times than its number for that
// gain.
type style [3]uint8

const always = math.MaxUint8

var (
	greedyStyle = style{}
	// plainStyle needs no count of recurrences, and is the best such style on text.
	plainStyle = style{0, always, always}
)

// A stretch is the text between two clears, and how to encode it.
type stretch struct {
	start, end int
	style      style
	horizon    int // up to where recurrences were counted
	bits       int
}

// A cutter encodes stretches of one text, on one goroutine.
type cutter struct {
	*job
	table *fp.Table
	// What walk leaves behind if recording is set.
	recording bool
	codes     []uint16
	numbers   []uint16 // the code of each added phrase
}

// walk parses from s.start with an empty table. As it passes each of ends, which
// rise, it reports how many codes a stretch that ends there takes. Looking ahead
// past an end does no harm, since a prefix of a phrase is a phrase. An estimate
// stays greedy once the table is full, so it is quick and never too low.
func (c *cutter) walk(s stretch, ends []int, estimate bool, passed func(count int)) {
	t, room := c.table, c.dialect.Room()
	t.Reset()
	c.codes, c.numbers = c.codes[:0], c.numbers[:0]
	current := t.Longest(s.start)
	for count := 1; count <= c.maxCodes; count++ {
		for ; ends[0] <= current.End; ends = ends[1:] {
			if passed(count); len(ends) == 1 {
				c.record(current, ends[0])
				return
			}
		}
		var next fp.Match
		switch {
		case count <= room:
			next = c.grow(current, s, count)
		case estimate:
			next = t.Longest(current.End)
		default:
			next = t.Farthest(current)
		}
		c.record(current, next.Start)
		current = next
	}
}

// grow chooses the cut in the count-th phrase, adds what a decoder will add, and
// returns the longest phrase at the cut.
func (c *cutter) grow(current fp.Match, s stretch, count int) fp.Match {
	t := c.table
	var next fp.Match
	if s.style != greedyStyle && current.End-current.Start > 1 {
		next = t.Farthest(current)
	}
	if farthest := next; farthest.Start != current.End {
		if next = t.Longest(current.End); farthest.End > next.End && c.prefers(s, current, next, farthest) {
			return farthest
		}
	}
	if t.Add(current); c.recording {
		c.numbers = append(c.numbers, uint16(c.dialect.FirstFree()+count-1))
	}
	if next.End-next.Start >= current.End-current.Start { // the new entry may be next
		return t.Extend(next)
	}
	return next
}

func (c *cutter) prefers(s stretch, current, greedy, farthest fp.Match) bool {
	gain := farthest.End - greedy.End
	if greedy.Node == current.Node && c.text[greedy.End] == c.text[current.End] {
		gain-- // greedy would use its new entry at once
	}
	if gain == 0 {
		return false
	}
	limit := s.style[min(gain, len(s.style))-1]
	return limit == always || limit > 0 && c.recurrences().fewerThan(int(limit), current.Start, current.End+1, s.horizon)
}

func (c *cutter) record(longest fp.Match, end int) {
	if !c.recording {
		return
	}
	if number := int(c.table.Cut(longest, end).Node) - 1; number < 256 {
		c.codes = append(c.codes, uint16(number))
	} else {
		c.codes = append(c.codes, c.numbers[number-256])
	}
}

// encode returns the codes of s, or nil if there are too many for the dialect.
// They are valid until the cutter's next use.
func (c *cutter) encode(s stretch) (codes []uint16) {
	c.recording = true
	fits := false
	c.walk(s, []int{s.end}, false, func(int) { fits = true })
	if c.recording = false; !fits {
		return nil
	}
	return c.codes
}

// encodeFrozen fills the table greedily from the start of the text, as the
// ordinary encoder did, and returns the codes of the text from start on.
func (c *cutter) encodeFrozen(start int) []uint16 {
	t := c.table
	c.recording = true
	for count, m := 1, t.Longest(0); count <= c.dialect.Room(); count++ {
		m = c.grow(m, stretch{}, count)
	}
	m := t.Longest(start)
	for m.End < len(c.text) {
		next := t.Farthest(m)
		c.record(m, next.Start)
		m = next
	}
	c.record(m, m.End)
	return c.codes
}
