package deflate

// A layout is the last piece, as its side information describes it.
type layout struct {
	src         []byte
	lead, tail  int64 // the whole units lie between these bits of src
	text        []byte
	history     int
	matches     []match
	blocks      []block
	tooMany     bool        // some blocks are not listed
	leadLengths codeLengths // of a resumed block
}

// bounds returns where block i begins and ends in the text, and its matches.
func (l *layout) bounds(i int) (start, end int, matches []match) {
	before := block{end: int32(l.history)}
	if i > 0 {
		before = l.blocks[i-1]
	}
	return int(before.end), int(l.blocks[i].end), l.matches[before.matches:l.blocks[i].matches]
}

func (l *layout) size(i int) int {
	start, end, _ := l.bounds(i)
	return end - start
}

func (l *layout) tokenCount(i int) int {
	start, end, matches := l.bounds(i)
	count := end - start
	for _, m := range matches {
		count -= m.size() - 1
	}
	return count
}

// extent counts block i in bytes if a flush follows or the writer seems to count them.
func (l *layout) extent(i int) extent {
	size := l.size(i)
	if l.blocks[i].kind == stored || size == 0 || int(l.blocks[i].end) == len(l.text) ||
		l.size(i+1) == 0 || l.size(i+1) == size || i > 0 && l.size(i-1) == size {
		return extent{size, true}
	}
	return extent{size: l.tokenCount(i)}
}

// forgets reports whether no match reaches back before block i, until the next flush.
func (l *layout) forgets(i int) bool {
	start, _, _ := l.bounds(i)
	seen := false
	for ; i < len(l.blocks) && l.size(i) > 0; i++ {
		_, _, matches := l.bounds(i)
		for _, m := range matches {
			if int(m.at)-int(m.distance) < start {
				return false
			}
			if int(m.at) > start+windowSize {
				return true
			}
			seen = true
		}
	}
	return seen
}
