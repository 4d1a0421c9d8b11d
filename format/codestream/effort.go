package codestream

import "flexz/internal/lzwcode"

// An Effort says how hard a Writer searches.
type Effort uint8

// The efforts. The two that search never write more than Fastest does.
const (
	Default Effort = iota
	// Fastest is the ordinary greedy encoding.
	Fastest
	Best
)

var (
	waryStyle  = style{2, 6, always}
	eagerStyle = style{always, always, always}
	// Each style sends the rest of a stretch down another path, so trying more
	// of them gains a little even where none is better on average.
	manyStyles = []style{
		waryStyle, plainStyle, greedyStyle, eagerStyle, {0, 0, always}, {1, 4, 16}, {1, 8, always},
		{1, 2, 8}, {2, 4, 12}, {2, 12, always}, {3, 6, always}, {3, 12, always}, {4, 8, always}, {6, 16, always},
	}
)

// planFor spends more passes on the small tables of pictures and documents,
// where the exact place of each clear counts, than on .Z, whose files are larger
// and gain most from their cuts.
func planFor(dialect lzwcode.Dialect, effort Effort) plan {
	switch {
	case dialect.IsZ() && effort == Best:
		return plan{grid: 16, span: 3, finish: manyStyles, rounds: []round{{16, 4, 2, greedyStyle}, {8, 8, 2, waryStyle}}}
	case dialect.IsZ():
		return plan{grid: 2, span: 2, finish: []style{plainStyle}}
	case effort == Best:
		return plan{grid: 128, span: 3, finish: manyStyles, rounds: []round{
			{512, 2, 2, greedyStyle}, {512, 2, 2, waryStyle}, {128, 4, 1, eagerStyle}, {128, 16, 1, waryStyle},
		}}
	default:
		return plan{grid: 16, span: 2, finish: manyStyles[:4], rounds: []round{{32, 8, 1, greedyStyle}, {8, 16, 1, waryStyle}}}
	}
}
