package codestream

import "math"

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

// leastGain returns a gain below which the style never cuts.
func (s style) leastGain() int {
	if s[0] == 0 {
		return 2
	}
	return 1
}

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
	table *table
	// walk leaves the codes behind if recording is set.
	recording bool
	codes     []uint16
}

func newCutter(j *job) *cutter {
	return &cutter{job: j, table: newTable(j.text, min(j.dialect.Room(), len(j.text)))}
}

// walk parses from s.start with an empty table. As it passes each of ends, which
// rise, it reports how many codes a stretch that ends there takes. Looking ahead
// past an end does no harm, since a prefix of a phrase is a phrase.
func (c *cutter) walk(s stretch, ends []int, passed func(count int)) {
	t, room := c.table, c.dialect.Room()
	t.reset(true)
	c.codes = c.codes[:0]
	current := t.longest(s.start)
	for count := 1; count <= c.maxCodes; count++ {
		for ; ends[0] <= current.end; ends = ends[1:] {
			if passed(count); len(ends) == 1 {
				c.record(current, ends[0])
				return
			}
		}
		var next match
		if count <= room {
			next = c.grow(current, &s, count)
		} else {
			next = t.farthest(current, t.longest(current.end), 1)
		}
		c.record(current, next.start)
		current = next
	}
}

// estimate is a walk that stays greedy even once the table is full, so it is quick and
// never too low.
func (c *cutter) estimate(s stretch, ends []int, passed func(count int)) {
	c.table.reset(false)
	pos, count, room := s.start, 0, min(c.dialect.Room(), c.maxCodes)
	for _, end := range ends {
		for pos < end {
			most, grows := c.maxCodes-count, count < room
			if grows {
				most = room - count
			} else if most == 0 {
				return
			}
			next, phrases := c.table.skim(pos, end, most, grows)
			pos, count = next, count+phrases
		}
		passed(count)
	}
}

// grow chooses the cut in the count-th phrase, adds what a decoder will add, and
// returns the longest phrase at the cut.
func (c *cutter) grow(current match, s *stretch, count int) match {
	t := c.table
	next := t.longest(current.end)
	if s.style != greedyStyle && current.end-current.start > 1 {
		if farthest := t.farthest(current, next, s.style.leastGain()); farthest.end > next.end && c.prefers(s, current, next, farthest) {
			return farthest
		}
	}
	if node := t.add(current); c.recording {
		t.codes[node] = uint16(c.dialect.FirstFree() + count - 1)
	}
	if next.node == current.node { // the new entry may be next
		return t.longest(next.start)
	}
	return next
}

func (c *cutter) prefers(s *stretch, current, greedy, farthest match) bool {
	gain := farthest.end - greedy.end
	if greedy.node == current.node && c.text[greedy.end] == c.text[current.end] {
		gain-- // greedy would use its new entry at once
	}
	if gain == 0 {
		return false
	}
	limit := s.style[min(gain, len(s.style))-1]
	return limit == always || limit > 0 && c.recurrences().fewerThan(int(limit), current.start, current.end+1, s.horizon)
}

func (c *cutter) record(longest match, end int) {
	if c.recording {
		c.codes = append(c.codes, c.table.code(longest, end))
	}
}

// encode returns the codes of s, or nil if there are too many for the dialect.
// They are valid until the cutter's next use.
func (c *cutter) encode(s stretch) (codes []uint16) {
	c.recording = true
	fits := false
	c.walk(s, []int{s.end}, func(int) { fits = true })
	if c.recording = false; !fits {
		return nil
	}
	return c.codes
}

// encodeFrozen fills the table greedily from the start of the text, as the
// ordinary encoder did, and returns the codes of the text from start on.
func (c *cutter) encodeFrozen(start int) []uint16 {
	t := c.table
	t.reset(true)
	c.recording = true
	for count, m := 1, t.longest(0); count <= c.dialect.Room(); count++ {
		m = c.grow(m, &stretch{}, count)
	}
	m := t.longest(start)
	for m.end < len(c.text) {
		next := t.farthest(m, t.longest(m.end), 1)
		c.record(m, next.start)
		m = next
	}
	c.record(m, m.end)
	return c.codes
}
