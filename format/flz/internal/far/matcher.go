package far

import (
	"bytes"
	"encoding/binary"
	"math"

	"flexz/internal/prefix"
)

// A matcher chooses a block's copies, going from anchor to anchor.
//
// It keeps what each byte so far costs, as a fresh byte or as part of a copy. While the last copy is
// open it grows past changed bytes, for as long as the bytes after them pay for their edits. At an
// anchor that it does not match, other distances are weighed: each is followed backwards, and
// takes over from wherever that saves the most. Each anchor earns a fixed number of such steps,
// so the work is linear.
type matcher struct {
	sources
	text    []byte
	copies  []Copy
	prices  [priced]uint8 // of the bytes before at, in a ring
	at      int
	novelty novelty
	steps   int

	distance int64 // of the last copy, even if that is in an earlier block

	// If open is set the last copy is still growing, and has been compared up to at. It ends where it
	// saves the most. If it went on to at, it would save less by loss.
	open    bool
	loss    int
	matched int // bytes since its last edit
	stop    int // where its source ends
	// kept has the deltas up to the last copy's end, and ahead has those up to at.
	kept, ahead recentDeltas
}

const (
	// A copy is followed, either way, until it saves mostLoss less than at its best.
	mostLoss = 1000
	// A distance is judged by up to lookahead bytes after the anchor, and may replace the
	// copies in up to lookback bytes before it.
	lookahead, lookback = 256, 4 << 10
	priced              = 256 << 10 // how far back a copy may start, and a multiple of chunkSize
	stepsPerAnchor      = 48
	firstSteps          = 4 << 10
	// neverEdited is where matched starts.
	neverEdited = 1 << 20
	// stepsPerTrial stands for a miss in the cache.
	stepsPerTrial = 32
)

func (m *matcher) begin(text []byte, copies []Copy) {
	m.text, m.copies = text, copies
	m.at, m.open, m.steps, m.kept = 0, false, firstSteps, 0
	m.novelty.reset(m.base != nil)
}

func (m *matcher) last() *Copy { return &m.copies[len(m.copies)-1] }

func (m *matcher) sourceOf(at int, distance int64) int64 { return m.history.end + int64(at) - distance }

// reach returns the part of the text that a distance can copy, if that has the byte before at.
func (m *matcher) reach(distance int64) (start, stop int, ok bool) {
	first, end := m.history.Bounds()
	source := m.sourceOf(m.at, distance)
	if source <= 0 {
		first, end = -m.base.Size(), 0
	}
	start, stop = m.at-int(min(source-first, int64(m.at))), m.at+int(min(end-source, int64(len(m.text)-m.at)))
	return start, stop, first < source && source <= end
}

// advance goes on to the next anchor, and reports whether the last copy fails to match its key.
func (m *matcher) advance(to int) bool {
	from := m.at
	m.at, m.steps = to, m.steps+stepsPerAnchor
	m.novelty.observe(m.text[:to])
	price := m.novelty.price(m.text, from, to)
	fill(m.prices[from%priced:][:to-from], uint8(price))
	if m.open {
		m.grow(from, price)
	}
	return !m.open || m.matched < keySize
}

// remember lets the text before at become familiar, unless a copy hides it. Text that keeps
// needing edits may match only by chance, and so gets that chance too.
func (m *matcher) remember() {
	if !m.open || m.matched < 4*keySize {
		m.novelty.remember()
	}
}

// grow compares the open copy from an earlier anchor up to at, over bytes of a price.
func (m *matcher) grow(from, price int) {
	c := m.last()
	end, stop := c.end(), min(m.at, m.stop)
	for from < stop && m.loss < mostLoss {
		source := m.from(m.sourceOf(from, c.Distance))
		same := prefix.Common(m.text[from:stop], source)
		from, m.matched, m.loss = from+same, m.matched+same, m.loss-same*price
		if m.loss <= 0 {
			end, m.loss = from, 0
		}
		if from < stop && same < len(source) {
			m.loss += m.ahead.price(m.text[from], source[same]) - price
			from, m.matched = from+1, 0
		}
	}
	m.open = from == m.at
	m.endAt(end)
}

// endAt makes the last copy longer, and prices the bytes that it gains.
func (m *matcher) endAt(end int) {
	c := m.last()
	for at := max(c.end(), m.at-priced); at < end; at = at&^(longestView-1) + longestView {
		text := m.text[at:min(at&^(longestView-1)+longestView, end)]
		source, prices := m.view(m.sourceOf(at, c.Distance), len(text)), m.prices[at%priced:][:len(text)]
		clear(prices)
		for i := prefix.Common(text, source); i < len(text); i++ {
			prices[i] = uint8(m.kept.price(text[i], source[i]))
		}
	}
	c.Length = end - c.Start
}

// consider opens a copy at whichever distance saves the most, if any does.
func (m *matcher) consider(distances []int64) {
	if !m.open && m.resumes() {
		distances = append(distances, m.distance)
	}
	var best Copy
	most := 0
	for _, distance := range distances {
		if m.steps > 0 && (!m.open || distance != m.distance) {
			if start, saving := m.weigh(distance); saving > most {
				best, most = Copy{Start: start, Distance: distance}, saving
			}
		}
	}
	if most > 0 {
		m.take(best)
	}
}

// resumes reports whether the last distance fits again, which takes no index to see.
func (m *matcher) resumes() bool {
	const n = 8
	start, _, ok := m.reach(m.distance)
	return ok && start <= m.at-n && bytes.Equal(m.view(m.sourceOf(m.at-n, m.distance), n), m.text[m.at-n:m.at])
}

// priceAfter returns the price of a copy that follows so many of the others.
func (m *matcher) priceAfter(copies int, distance int64) int {
	if copies > 0 && m.copies[copies-1].Distance == distance || copies > 1 && m.copies[copies-2].Distance == distance {
		return sameDistancePrice
	}
	return copyPrice
}

// weigh returns where a copy through at had best start, and what it then saves. It walks back
// from at, and adds up what each byte would save in the new copy.
func (m *matcher) weigh(distance int64) (start, best int) {
	first, stop, ok := m.reach(distance)
	if !ok {
		return 0, 0
	}
	floor := max(first, m.at-priced)
	if len(m.copies) > 0 {
		floor = max(floor, m.last().end()-min(lookback, m.steps/2))
	}
	// The new copy would follow so many of the others, and replace the rest.
	before := len(m.copies)
	previous, price := m.before(before), m.priceAfter(before, distance)
	saving, at := m.savingAhead(distance, min(stop, m.at+lookahead)), m.at
	var deltas recentDeltas
	var source []byte // of the bytes just before at
	for best = math.MinInt / 2; at > floor && saving-price > best-mostLoss; source = source[:len(source)-1] {
		if len(source) == 0 {
			n := min(at-floor, 64)
			source = m.view(m.sourceOf(at-n, distance), n)
		}
		at--
		saving += int(m.prices[uint(at)%priced]) - deltas.price(m.text[at], source[len(source)-1])
		if at == previous.Start { // so that one is no longer paid for
			before--
			saving += m.priceAfter(before, previous.Distance)
			previous, price = m.before(before), m.priceAfter(before, distance)
		}
		net := saving - price
		if at == previous.end() && distance == previous.Distance && at > first { // so the two become one
			net = saving
		}
		if net > best {
			start, best = at, net
		}
	}
	m.steps -= stepsPerTrial + m.at - at
	return start, best
}

// before returns the last of the first n copies, or one that lies nowhere.
func (m *matcher) before(n int) Copy {
	if n == 0 {
		return Copy{Start: -1}
	}
	return m.copies[n-1]
}

// savingAhead returns what a distance saves on the bytes that it matches from at up to stop.
func (m *matcher) savingAhead(distance int64, stop int) int {
	if stop == m.at {
		return 0
	}
	same := prefix.Common(m.text[m.at:stop], m.view(m.sourceOf(m.at, distance), stop-m.at))
	fresh := same * m.novelty.price(m.text, m.at, m.at+same)
	if !m.open || same == 0 || m.at+same > m.stop {
		return fresh
	}
	m.steps -= same / 4
	edits, deltas := m.loss, m.ahead // if the open copy goes on
	for i, was := range m.view(m.sourceOf(m.at, m.distance), same) {
		edits += deltas.price(m.text[m.at+i], was)
	}
	return min(fresh, edits)
}

// take opens a copy from c.Start up to at, in place of what it overlaps.
func (m *matcher) take(c Copy) {
	first, stop, _ := m.reach(c.Distance)
	for len(m.copies) > 0 && m.last().Start >= c.Start {
		m.copies = m.copies[:len(m.copies)-1]
	}
	if len(m.copies) > 0 {
		m.last().Length = min(m.last().Length, c.Start-m.last().Start)
	}
	if len(m.copies) == 0 || m.last().Distance != c.Distance || m.last().end() < c.Start || c.Start == first {
		m.copies = append(m.copies, c)
	}
	m.endAt(m.at)
	m.distance, m.stop, m.open, m.loss, m.matched, m.ahead = c.Distance, stop, true, 0, neverEdited, m.kept
}

func fill(s []uint8, value uint8) {
	for ; len(s) >= 8; s = s[8:] {
		binary.LittleEndian.PutUint64(s, uint64(value)*0x0101010101010101)
	}
	for i := range s {
		s[i] = value
	}
}
