package fp

import (
	"cmp"
	"fmt"

	"flexz/lzw"
	"flexz/trie"
)

// Lookahead parses text the plain way, without the reversed trie: at each cut it
// tries every run of depth more phrases after every phrase there, and takes the
// longest of those whose run ends farthest on. Depth 0 is greedy parsing and depth
// 1 is flexible parsing, in more than linear time. It counts its probes of the
// dictionary as the observer's Extend steps.
//
// A dictionary that follows the cuts is seen as it stands at the present one.
func Lookahead(depth int, text []byte, config lzw.Config, observer Observer) error {
	if depth < 0 {
		return fmt.Errorf("a parser looks 0 or more phrases ahead, not %d", depth)
	}
	dict, err := lzw.New(text, config)
	if err == nil {
		l := &looker{depth: depth, text: text, dict: dict, kind: config.Kind, work: cmp.Or(observer.Work, new(Work))}
		run(cutByCut(dict, observer, l.choose), dict, len(text), observer)
	}
	return err
}

type looker struct {
	depth   int
	text    []byte
	dict    *lzw.Dictionary
	kind    lzw.Kind
	work    *Work
	reached int // where the longest phrase at the last cut ended

	// By bytes past the present cut: the latest next cut that leads there, or 0.
	// settled is that as it was a phrase earlier, and tried as it was before that.
	via, settled, tried []int
}

func (l *looker) choose(start int) (cut, reach, seen int) {
	l.via, l.tried = l.via[:0], l.tried[:0]
	lead := func(end, cut int) {
		for len(l.via) <= end-start {
			l.via = append(l.via, 0)
		}
		l.via[end-start] = max(l.via[end-start], cut)
	}
	l.codeEnds(start, func(end int) { lead(end, end); reach = end })
	for round := 0; round < l.depth && start+len(l.via)-1 < l.dict.End(); round++ {
		l.settled = append(l.settled[:0], l.via...)
		for i, cut := range l.settled {
			if cut == 0 || i < len(l.tried) && l.tried[i] == cut {
				continue
			}
			if !l.follows() {
				l.codeEnds(start+i, func(end int) { lead(end, cut) })
				continue
			}
			last := l.longest(start+i, false)
			if round == 0 && start+i < reach && (last <= reach || start+i <= l.reached) {
				l.via[i] = 0 // such a cut gains nothing, and fpa has read too far to follow it
				continue
			}
			eachEnd(start+i, last, func(end int) { lead(end, cut) })
		}
		l.settled, l.tried = l.tried, l.settled
	}
	l.reached = reach
	return l.via[len(l.via)-1], reach, start + len(l.via) - 1
}

// codeEnds calls found with the end of each code at start, shortest first.
func (l *looker) codeEnds(start int, found func(end int)) {
	if l.follows() {
		eachEnd(start, l.longest(start, true), found)
		return
	}
	literal := 0
	if l.work.Extend++; l.kind == lzw.LZ78 {
		literal = 1
		found(start + 1)
	}
	l.dict.Matches(start, func(end int) {
		l.work.Extend++
		found(min(end+literal, l.dict.End()))
	})
}

// follows is true of the dictionaries that must not read on past the next cut's phrase.
func (l *looker) follows() bool { return l.kind == lzw.FPA || l.kind == lzw.FPAP }

func eachEnd(start, last int, found func(end int)) {
	for end := start + 1; end <= last; end++ {
		found(end)
	}
}

// longest returns the end of the longest phrase at start. The dictionary reads
// along only if it is told to.
func (l *looker) longest(start int, read bool) int {
	end := start
	for n := trie.Root; end < l.dict.End(); end++ {
		if l.work.Extend++; read {
			l.dict.ReadTo(end + 1)
		}
		if n = l.dict.Trie().Extend(n, l.text[end]); !l.dict.Usable(n, start) {
			break
		}
	}
	return max(end, start+1)
}
