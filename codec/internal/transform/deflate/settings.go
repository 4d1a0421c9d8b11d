package deflate

import "math"

// A preset is one writer's match finder at one level.
type preset struct {
	family family
	depth  int // how many positions of a hash chain are tried
	nice   int // a match this long ends the search
	lazy   int // a shorter match gives way to a longer one at the next byte
	good   int // after a match this long, that second search has a quarter of the depth
	index  int // the inside of a longer match is left out of the chains
}

// A family is what a writer's levels have in common.
type family uint8

const (
	zlibFamily   family = iota // also GNU gzip, Info-ZIP and Java
	goFamily                   // Go's compress/flate from level 2
	snappyFamily               // Go's level 1
	runFamily                  // only distance 1
	plainFamily                // no quirks, for writers that are not modelled
)

const never = maxMatch + 1 // a length that no match has

// The numbers of presets. A writer's level n is its first preset plus n-1.
const (
	zlibPresets   = 0
	goPresets     = 9
	runPreset     = 18
	literalPreset = 19
	lazyPreset    = 20
	greedyPreset  = 21
)

var presets = [...]preset{
	{zlibFamily, 4, 8, 0, never, 4},
	{zlibFamily, 8, 16, 0, never, 5},
	{zlibFamily, 32, 32, 0, never, 6},
	{zlibFamily, 16, 16, 4, 4, never},
	{zlibFamily, 32, 32, 16, 8, never},
	{zlibFamily, 128, 128, 16, 8, never},
	{zlibFamily, 256, 128, 32, 8, never},
	{zlibFamily, 1024, 258, 128, 32, never},
	{zlibFamily, 4096, 258, 258, 32, never},

	{snappyFamily, 1, 258, 0, never, 0},
	{goFamily, 8, 16, 0, never, 5},
	{goFamily, 32, 32, 0, never, 6},
	{goFamily, 16, 16, 4, never, never},
	{goFamily, 32, 32, 16, never, never},
	{goFamily, 128, 128, 16, never, never},
	{goFamily, 256, 128, 32, never, never},
	{goFamily, 1024, 258, 128, never, never},
	{goFamily, 4096, 258, 258, never, never},

	runPreset:     {runFamily, 1, 258, 0, never, never},
	literalPreset: {plainFamily, 0, 258, 0, never, never},
	lazyPreset:    {plainFamily, windowSize, 258, 258, never, never},
	greedyPreset:  {plainFamily, windowSize, 258, 0, never, never},
}

// settings describe the writer, in the side information. All but preset are for zlibFamily.
type settings struct {
	preset     int
	hashBits   int
	windowBits int
	filtered   bool // no match is shorter than 6
}

const (
	usualHashBits = 15
	maxWindowBits = 15
	minWindowBits = 9
	minHashBits   = 8
	// zlibLookahead is the part of its window that zlib keeps for the text ahead.
	zlibLookahead = 262
)

func usual(preset int) settings { return settings{preset, usualHashBits, maxWindowBits, false} }

// rules are settings as the match finder needs them.
type rules struct {
	preset
	keyBytes int // 3 for the shifting hash, 4 for the multiplying one
	hashBits int
	shortest int
	reach    int // distances are below this, or equal for the first of a chain
	keyReach int // the greatest distance of a match of only keyBytes
	unused   int // how many bytes at the start of the text no match refers to
}

func (s settings) rules() rules {
	r := rules{preset: presets[s.preset], keyBytes: 3, hashBits: s.hashBits, shortest: 3, reach: windowSize + 1, keyReach: math.MaxInt}
	switch r.family {
	case zlibFamily:
		r.reach, r.unused = 1<<s.windowBits-zlibLookahead, 1
		if r.lazy > 0 {
			r.keyReach = 4096 // zlib's TOO_FAR
		}
		if s.filtered {
			r.shortest = 6
		}
	case goFamily:
		r.keyBytes, r.hashBits, r.shortest, r.keyReach = 4, 17, 4, 4096 // as in compress/flate
	case snappyFamily:
		r.keyBytes, r.hashBits, r.shortest = 4, 14, 4
	case runFamily:
		r.reach = 1
	}
	return r
}

// likelyPresets have the shortest codes: zlib's levels 6 and 9, and Go's level 6.
var likelyPresets = [...]int{zlibPresets + 5, zlibPresets + 8, goPresets + 5}

func (c *coder) settings(s settings) settings {
	result := usual(c.preset(s.preset))
	if presets[result.preset].family != zlibFamily {
		return result
	}
	result.filtered = c.chance(1<<14, s.filtered)             // one time in 4
	otherHash := c.chance(1<<13, s.hashBits != usualHashBits) // one in 8
	if otherHash {
		result.hashBits = 16 // memLevel 9
		smaller := c.rare(s.hashBits < usualHashBits)
		if smaller {
			result.hashBits = minHashBits + c.plain(3, s.hashBits-minHashBits)
		}
	}
	smallWindow := c.rare(s.windowBits != maxWindowBits)
	if smallWindow {
		result.windowBits = minWindowBits + c.plain(3, s.windowBits-minWindowBits)
		result.windowBits = c.within(result.windowBits, minWindowBits, maxWindowBits)
	}
	return result
}

func (c *coder) preset(preset int) int {
	for _, likely := range likelyPresets {
		found := c.plain(1, toInt(preset == likely)) == 1
		if found {
			return likely
		}
	}
	return c.within(c.plain(5, preset), 0, len(presets)-1)
}
