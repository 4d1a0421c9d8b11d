package bench

import (
	"cmp"
	"fmt"

	"flexz/bench/internal/minimum"
	"flexz/fp"
	"flexz/internal/pool"
	"flexz/lzw"
)

// A Verdict holds the parsers to the true minimum on one text.
type Verdict struct {
	Greedy, Flexible, Minimum int
	// Hindsight is set where Minimum is no such thing: for FPA, FPAP and LZFG on a
	// text of over SearchLimit bytes. It is then the fewest codes from the dictionary
	// that the flexible parse built, and another parse may need fewer.
	Hindsight bool
	// Work is that of the flexible parse.
	Work fp.Work
	// Orphan is a phrase that was usable while its prefix was not, which
	// breaks the prefix property. It is empty if the property held.
	Orphan string
	// Applies says whether the theorem covers this dictionary on this text,
	// and Why gives the reason in a sentence or two.
	Applies bool
	Why     string
	// Behind is where flexible parsing first falls behind, or nil.
	Behind *Lag
}

// A Lag is the first cut that flexible parsing reaches in too many codes.
type Lag struct {
	Offset            int
	Flexible, Minimum int // codes for the text before Offset
	// The ends of the phrases, over the whole text.
	FlexibleCuts, MinimumCuts []int
}

// SearchLimit is the longest text of which Verify tries every parse, where the
// dictionary follows the cuts.
const SearchLimit = 28

// VerifyLimit returns the longest text that Verify takes.
func VerifyLimit(config lzw.Config) int {
	if config.Kind == lzw.LZ77 || config.Kind == lzw.Triples { // every position searches the whole window
		return int(min(1<<36/int64(config.WindowSize()), 64<<20))
	}
	if config.Kind == lzw.LZFG { // every cut is filed a dozen times
		return 16 << 20
	}
	return min(wholeTextLimit(config), 64<<20)
}

// Verify counts greedy and flexible codes for text as one block, and finds the
// minimum by shortest path. That search builds the dictionary again for itself,
// and shares no code with the parsers or the tries.
func Verify(text []byte, config lzw.Config) (Verdict, error) {
	if err := config.Validate(); err != nil {
		return Verdict{}, err
	}
	if limit := VerifyLimit(config); len(text) > limit {
		return Verdict{}, fmt.Errorf("a text of %d bytes is over the limit of %d for the shortest path", len(text), limit)
	}
	config = config.For(text)
	var v Verdict
	var cuts []int
	var path minimum.Result
	var greedyErr, flexibleErr error
	greedy := func() {
		greedyErr = fp.Greedy.Run(text, config, fp.Observer{Phrase: func(fp.Phrase) { v.Greedy++ }})
	}
	flexible := func() {
		flexibleErr = fp.Flexible.Run(text, config, fp.Observer{Phrase: func(p fp.Phrase) { cuts = append(cuts, p.End) }, Work: &v.Work})
	}
	flexibleThenPath := func() {
		if flexible(); flexibleErr == nil {
			path = minimum.Solve(text, specOf(config, cuts))
		}
	}
	switch {
	case len(text) < 1<<16 || config.Kind == lzw.Custom: // a rule need not be safe to run twice at once
		greedy()
		flexibleThenPath()
	case followsOutput(config):
		together(greedy, flexibleThenPath)
	default:
		together(func() { greedy(); flexible() }, func() { path = minimum.Solve(text, specOf(config, nil)) })
	}
	if err := cmp.Or(greedyErr, flexibleErr); err != nil {
		return Verdict{}, err
	}
	v.Flexible, v.Minimum, v.Orphan = len(cuts), path.Fewest(), path.Orphan
	v.Hindsight = followsOutput(config) && len(text) > SearchLimit
	if v.Applies, v.Why = applies(config, path.Orphan, v.Hindsight); followsOutput(config) && !v.Hindsight {
		best := minimum.EveryParse(text, specOf(config, nil), cuts)
		if v.Minimum = len(best); v.Minimum < v.Flexible {
			v.Behind = &Lag{len(text), v.Flexible, v.Minimum, cuts, best}
		}
		return v, nil
	}
	for i, cut := range cuts {
		if fewest := int(path.Codes[cut]); fewest != i+1 {
			v.Behind = &Lag{cut, i + 1, fewest, cuts, path.Cuts()}
			break
		}
	}
	return v, nil
}

func together(jobs ...func()) { pool.Each(len(jobs), len(jobs), func(job, _ int) { jobs[job]() }) }

func followsOutput(config lzw.Config) bool {
	return config.Kind == lzw.FPA || config.Kind == lzw.FPAP || config.Kind == lzw.LZFG
}

func specOf(config lzw.Config, cuts []int) minimum.Spec {
	return minimum.Spec{
		Dict: config.Kind.String(), Full: config.Full.String(), Bits: config.Bits,
		Growth: config.Growth, Window: config.WindowSize(), Longest: config.Longest, Letters: cmp.Or(len(config.Start), 256), Words: config.Words, Cuts: cuts,
		NewRule: func() func([]byte, func(int, int)) { return config.NewRule() },
	}
}

func applies(config lzw.Config, orphan string, hindsight bool) (bool, string) {
	switch {
	case hindsight:
		return false, fmt.Sprintf("Each parse builds its own %v dictionary. Hindsight is the fewest codes from the one that the "+
			"flexible parse built; another parse may need fewer. Every parse is tried only for texts of up to %d symbols.", config.Kind, SearchLimit)
	case followsOutput(config):
		return false, fmt.Sprintf("Each parse builds its own %v dictionary, so the minimum is from a search of every parse.", config.Kind)
	case orphan != "" || config.Kind == lzw.LZMW:
		return false, "This dictionary does not hold all its phrases' prefixes."
	}
	why := "The dictionary holds all its phrases' prefixes and does not depend on the output parse."
	switch {
	case config.Bits == 0 || neverFills(config.Kind):
	case config.Full == lzw.Freeze:
		why += " Freezing removes nothing."
	case config.Full == lzw.LRU:
		why += " It evicts only leaves, by the dictionary parser's own use."
	default:
		why += " The dictionary parser alone places the resets, and the minimum is over parses that cross none."
	}
	return true, why
}

func neverFills(kind lzw.Kind) bool {
	return kind == lzw.Static || kind == lzw.Semistatic || kind == lzw.LZ77 || kind == lzw.Triples
}
