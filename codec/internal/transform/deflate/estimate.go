package deflate

import (
	"math"
	"math/bits"
	"slices"
)

// progress counts the wrong predictions of a trial, and abandons it after too many.
type progress struct {
	from      int // misses before this position are not counted
	tolerance int // how many misses are allowed, beside one in every tokensPerMiss
	until     int // a miss past this position ends the trial

	tokens, misses int
	abandoned      bool
}

const (
	// Even the right settings miss now and then, as at the end of a piece.
	trialTolerance = 5
	tokensPerMiss  = 4096
	// trialPasses bounds the text that trials cover, as a multiple of the piece's.
	trialPasses = 6
	// blockCost is the text that takes as long as the tables of one block.
	blockCost = 64
	// Settings that all miss often are compared on an eighth of the text, within these.
	minSample, maxSample = 4 << 10, 64 << 10
)

var unlimited = progress{tolerance: math.MaxInt32, until: math.MaxInt}

func (p *progress) miss(at int) {
	p.misses += toInt(at >= p.from)
	p.abandoned = p.misses-p.tokens/tokensPerMiss > p.tolerance || at > p.until
}

// AppendSide implements piece.Stream, with the best settings that it finds. They depend
// on the piece alone, so that an archive does not depend on what the Stream read before.
//
// A trial is a real encoding that stops after a few misses. So wrong settings cost
// little, and the right ones need no second pass.
func (e *Stream) AppendSide(dst []byte) []byte {
	l, m := &e.layout, &e.model
	if l.tooMany {
		return dst
	}
	own := len(l.text) - l.history
	candidates := l.candidates(make([]settings, 0, 64)) // room for all, on the stack
	best, farthest := candidates[0], -1
	start, tolerance, budget := len(dst), trialTolerance, trialPasses*int64(own)
	for _, s := range candidates {
		p := progress{from: l.history, tolerance: tolerance, until: math.MaxInt}
		if l.history > 0 && own > 2*windowSize && presets[s.preset].index != never {
			p.from += windowSize // which of the history's positions were indexed is unknown
		}
		e.trial = e.appendSide(e.trial[:0], s, p)
		budget -= int64(m.at-l.history+l.history/8) + blockCost*int64(len(l.blocks)) // indexing alone is quick
		if !m.progress.abandoned {
			if len(dst) == start || len(e.trial) < len(dst)-start {
				dst = append(dst[:start], e.trial...)
			}
			tolerance = m.progress.misses - m.progress.tokens/tokensPerMiss - 1
		} else if m.at-p.from > farthest {
			best, farthest = s, m.at-p.from
		}
		if tolerance < 0 || budget < 0 {
			break
		}
	}
	if len(dst) == start {
		dst = e.appendSide(dst, e.bestOnSample(best), unlimited)
	}
	return dst
}

// bestOnSample compares first, which fits poorly, with the presets for unknown writers and a few known ones.
func (e *Stream) bestOnSample(first settings) settings {
	best, shortest := first, math.MaxInt
	p := unlimited
	p.until = e.layout.sampleEnd()
	others := [...]settings{usual(lazyPreset), usual(greedyPreset), usual(goPresets + 8), usual(goPresets + 5), usual(zlibPresets + 3), usual(zlibPresets + 5)}
	for _, s := range append([]settings{first}, slices.DeleteFunc(others[:], func(s settings) bool { return s == first })...) {
		e.trial = e.appendSide(e.trial[:0], s, p)
		if len(e.trial) < shortest {
			best, shortest = s, len(e.trial)
		}
	}
	return best
}

// sampleEnd returns the position up to which settings are compared. Runs do not count towards the
// sample, since every writer codes them alike: a screenshot starts with rows of nothing else.
func (l *layout) sampleEnd() int {
	end := l.history + min(max((len(l.text)-l.history)/8, minSample), maxSample)
	for _, m := range l.matches {
		if int(m.at) >= end {
			break
		} else if m.size() == maxMatch {
			end += maxMatch
		}
	}
	return end
}

// Levels, the likeliest first.
var (
	lazyLevels = []int{6, 9, 5, 7, 8, 4}
	allLevels  = []int{6, 9, 1, 5, 7, 8, 4, 2, 3}
)

// candidates appends the settings that could have given the piece's matches, the
// likeliest first.
func (l *layout) candidates(list []settings) []settings {
	shortest, farthest := maxMatch, 0
	for _, m := range l.matches {
		shortest, farthest = min(shortest, m.size()), max(farthest, int(m.distance))
	}
	if len(l.matches) == 0 && len(l.text) > 256 { // a shorter text may lack matches by chance
		return append(list, usual(literalPreset))
	}
	if farthest == 1 && len(l.matches) > 4 { // too many runs to be chance
		list = append(list, usual(runPreset))
	}
	// Go ends a stream with an empty stored block, and a full block after 2^14 tokens.
	last := len(l.blocks) - 1
	goLikely := last > 0 && (l.blocks[last].kind == stored && l.size(last) == 0 || l.tokenCount(last-1) == 1<<14)
	if shortest > minMatch && goLikely {
		list = appendLevels(list, usual(goPresets), allLevels)
	}
	if farthest <= windowSize-zlibLookahead {
		list = l.appendZlib(list, shortest, farthest)
	}
	if shortest > minMatch && !goLikely {
		list = appendLevels(list, usual(goPresets), allLevels)
	}
	return append(list, usual(lazyPreset))
}

func appendLevels(list []settings, first settings, levels []int) []settings {
	for _, level := range levels {
		s := first
		s.preset += level - 1
		list = append(list, s)
	}
	return list
}

func (l *layout) appendZlib(list []settings, shortest, farthest int) []settings {
	s, levels := usual(zlibPresets), allLevels
	if shortest >= 6 && len(l.matches) > 2 { // Z_FILTERED drops shorter matches
		s.filtered, levels = true, lazyLevels
	}
	// A window that holds every match predicts as well as the true one, but costs bits.
	windows := []int{maxWindowBits}
	if fit := max(bits.Len(uint(farthest+zlibLookahead-1)), minWindowBits); fit < maxWindowBits && len(l.text) > 1<<fit-zlibLookahead {
		windows = append(windows, fit)
		if len(l.text) > 4<<fit { // so long a text with no far match had the small window
			slices.Reverse(windows)
		}
	}
	for _, s.windowBits = range windows {
		for _, s.hashBits = range l.hashSizes() {
			list = appendLevels(list, s, levels)
		}
	}
	if s.filtered {
		list = appendLevels(list, usual(zlibPresets), allLevels)
	}
	return list
}

// hashSizes returns the likely bits of zlib's hash. Its memLevel sets both those and
// the tokens in a full block.
func (l *layout) hashSizes() []int {
	for i := range min(len(l.blocks)-1, 3) { // the first few, as a flush may end some early
		count := uint(l.tokenCount(i))
		if hashBits := bits.Len(count) + 1; count&(count+1) == 0 && hashBits >= minHashBits && hashBits <= usualHashBits {
			return []int{hashBits}
		}
	}
	return []int{usualHashBits, 16} // memLevel 8 and 9
}
