package filter

const (
	// A block is examined a window at a time, and a window mostly by a sample.
	window     = 1 << 15
	sampleSize = 1 << 12
	// trialSize is how much of a part of records is tried once more, since a
	// sample shows no repeats from afar, which the filter may spoil.
	trialSize = 1 << 17
	// Code goes on through this many bytes that have too few calls to tell.
	codeGap = 2 * window
)

// A layout is taken if it cuts an estimate to so many 64ths. The estimates flatter
// it, most of all for a small part among other data that it could have shared with.
const (
	continuationLimit = 63
	sampleLimit       = 58
	partLimit         = 60
	smallPartLimit    = 50
)

// sixtyFourths works in 64 bits, as the product may not fit an int of 32.
func sixtyFourths(estimate, limit int) int { return int(int64(estimate) * int64(limit) / 64) }

// Choose returns the plan that should make text smallest.
func (f *Filter) Choose(text []byte) Plan {
	var parts Plan
	for start := 0; start+minPart <= len(text); start += window {
		end := min(start+window, len(text))
		if isText(text[start:end]) {
			continue
		}
		var last part
		if len(parts) > 0 {
			last = parts[len(parts)-1]
		}
		p := f.program(text, start, end)
		if p.kind == plain {
			p = f.records(text, start, end, last)
		}
		switch {
		case p.kind == plain:
		case p.continues(last):
			parts[len(parts)-1].end = end
		default:
			parts = append(parts, p)
		}
	}
	plan := parts[:0]
	for _, p := range parts {
		if p.end+minPart > len(text) {
			p.end = len(text)
		}
		if p.kind == records {
			p.layout = f.confirm(text[p.start:p.end], p.layout, len(text))
		} else {
			p.origin = f.originOf(text, p)
		}
		if p.kind != records || p.layout != (layout{}) {
			plan = append(plan, p)
		}
	}
	return plan
}

// isText reports whether under 1 in 32 of a sample of bytes are other than ASCII text or 0.
func isText(data []byte) bool {
	const step = 131 // a prime, so that the sample meets every column of most records
	odd := 0
	for at := 0; at < len(data); at += step {
		if b := data[at]; b >= 0x7F || b-1 < '\t'-1 || b-('\r'+1) < ' '-('\r'+1) {
			odd++
		}
	}
	return odd*step*32 < len(data)
}

// continues reports whether p is more of the last part.
func (p part) continues(last part) bool {
	gap, align := codeGap, 1
	switch p.kind {
	case arm64:
		align = 4 // the size of an instruction
	case records:
		gap, align = p.layout.word.size(), p.layout.word.size()
	}
	return p.kind == last.kind && p.layout == last.layout && p.start-last.end <= gap && (p.start-last.start)%align == 0
}

// records returns the part that text[start:end] is, if it is records.
func (f *Filter) records(text []byte, start, end int, last part) (best part) {
	margin := max(end-start-sampleSize, 0) / 16 * 8 // half the spare bytes, in whole words of up to 8
	sample := text[start+margin : min(start+margin+sampleSize, end)]
	least := -1
	try := func(l layout, offset, limit int) {
		if least < 0 {
			least = f.estimate(sample, 0)
		}
		if estimate := f.estimateAs(sample[offset:], l); estimate < sixtyFourths(least, limit) {
			best, least = part{start: start + offset, end: end, kind: records, layout: l}, estimate
		}
	}
	// One long part is worth more than the best layout for each window. So while the last
	// layout pays, only every 4th window looks for a better one.
	if last.kind == records && last.end == start {
		try(last.layout, last.start%last.layout.word.size(), continuationLimit)
		if best.kind == records && start/window%4 != 0 {
			return best
		}
	}
	length := recordLength(sample)
	if length == 0 || 4*length > len(sample) { // under 4 records are too few to judge
		return best
	}
	l, offset := smoothest(sample, length)
	try(l, offset, sampleLimit)
	if length > 1 {
		l.columns = length
		try(l, offset, sampleLimit)
		try(layout{columns: length}, 0, sampleLimit)
	}
	return best
}

// confirm returns the layout to use for data, which is the zero one if l does not pay.
func (f *Filter) confirm(data []byte, l layout, blockSize int) layout {
	trial := data[max(len(data)-trialSize, 0)/16*8:] // the middle, as for the sample in records
	trial = trial[:min(len(trial), trialSize)]
	estimate := f.estimateAs(trial, l)
	if len(data) >= trialSize {
		if grid := l.withRows(data); grid != l {
			if e := f.estimateAs(trial, grid); e < estimate {
				l, estimate = grid, e
			}
		}
	}
	limit := partLimit
	if len(data) < min(4*trialSize, blockSize/2) { // small both in itself and beside its block
		limit = smallPartLimit
	}
	if estimate >= sixtyFourths(f.estimate(trial, 0), limit) {
		return layout{}
	}
	return l
}
