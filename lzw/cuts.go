package lzw

import "math/bits"

// cutsRule is LZFG. Its phrases have no end, so no trie could hold them. It keeps
// the texts that follow the cuts in a crit-bit tree, whose forks test only the
// bits at which those differ. The tree is brought up to date when a parser asks,
// so a decoder never builds it.
type cutsRule struct {
	capacity int
	cuts     []int32

	planted int // how many of the cuts have been put in the tree
	root    twig
	forks   []fork // by the cut that made it
	// For the cut planted last: the end of its longest phrase, and the way there.
	reach int
	way   []fork
}

// A twig is the index of a fork, or the inverse of that of a cut.
type twig int32

type fork struct {
	offset int32 // the texts below agree on so many bytes
	mask   uint16
	latest int32 // cut below
	sides  [2]twig
}

func (*cutsRule) read(*Dictionary) {}

func (r *cutsRule) cut(_ *Dictionary, pos int) {
	if len(r.cuts) == 0 || int(r.cuts[len(r.cuts)-1]) < pos {
		r.cuts = append(r.cuts, int32(pos))
	}
}

// letter is a byte under a bit that says there is one, so that all texts differ.
func letter(text []byte, pos int) uint16 {
	if pos >= len(text) {
		return 0
	}
	return 256 | uint16(text[pos])
}

func (f *fork) side(text []byte, start int) *twig {
	return &f.sides[min(letter(text, start+int(f.offset))&f.mask, 1)]
}

// nearest returns the planted cut whose text has most in common with start's.
func (r *cutsRule) nearest(text []byte, start int) int {
	t := r.root
	for t >= 0 {
		t = *r.forks[t].side(text, start)
	}
	return int(r.cuts[^t])
}

func matchEnd(text []byte, from, start int) int {
	end := start
	for end < len(text) && text[end] == text[from+end-start] {
		end++
	}
	return end
}

// longest returns where the longest phrase at start ends, or beyond if that is farther.
func (r *cutsRule) longest(text []byte, start, beyond int) int {
	r.catchUp(text)
	if beyond = max(beyond, start+1); len(r.cuts) == 0 || beyond >= len(text) {
		return beyond
	} else if start == int(r.cuts[len(r.cuts)-1]) {
		return max(beyond, r.reach)
	}
	from := r.nearest(text, start)
	if from >= start || text[from+beyond-start] != text[beyond] {
		return beyond
	}
	return max(beyond, matchEnd(text, from, start))
}

// source returns how many cuts before the last one its phrase of that length
// was last seen.
func (r *cutsRule) source(text []byte, length int) int {
	r.catchUp(text)
	for _, f := range r.way {
		if int(f.offset) >= length {
			return r.planted - 1 - int(f.latest)
		}
	}
	return 0
}

func (r *cutsRule) catchUp(text []byte) {
	for ; r.planted < len(r.cuts); r.planted++ {
		if r.forks = append(r.forks, fork{}); r.planted == 0 {
			r.root = ^0
			continue
		}
		r.plant(text, int32(r.planted))
		if r.planted >= r.capacity {
			r.uproot(text, int(r.cuts[r.planted-r.capacity]))
		}
	}
}

func (r *cutsRule) plant(text []byte, cut int32) {
	start := int(r.cuts[cut])
	from := r.nearest(text, start)
	r.reach, r.way = matchEnd(text, from, start), r.way[:0]
	offset := r.reach - start
	made := fork{offset: int32(offset), mask: 1 << (bits.Len16(letter(text, from+offset)^letter(text, r.reach)) - 1), latest: cut}
	at := &r.root
	for *at >= 0 {
		f := &r.forks[*at]
		if r.way = append(r.way, *f); f.offset > made.offset || f.offset == made.offset && f.mask < made.mask {
			break
		}
		f.latest, at = cut, f.side(text, start)
	}
	if *at < 0 {
		r.way = append(r.way, fork{offset: made.offset, latest: int32(^*at)})
	}
	made.sides = [2]twig{*at, *at}
	*made.side(text, start) = ^twig(cut)
	r.forks[cut], *at = made, twig(cut)
}

// uproot removes the cut at start, with the fork above it.
func (r *cutsRule) uproot(text []byte, start int) {
	for at := &r.root; ; {
		f := &r.forks[*at]
		next := f.side(text, start)
		if *next < 0 {
			*at = f.sides[0] ^ f.sides[1] ^ *next
			return
		}
		at = next
	}
}
