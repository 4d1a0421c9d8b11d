package report

import (
	"flexz/bench"
	"flexz/fp"
	"flexz/internal/display"
	"flexz/lzw"
)

// A Check is one input under one dictionary, as verify prints it in JSON. A figure
// that is not known is null.
type Check struct {
	File    string     `json:"file"`
	Bytes   *int       `json:"bytes"`
	Letters *int       `json:"letters,omitempty"`
	Dict    lzw.Kind   `json:"dict"`
	Bits    int        `json:"bits"`
	Full    lzw.Policy `json:"full"`

	Greedy    *int `json:"greedy"`
	Flexible  *int `json:"flexible"`
	Minimum   *int `json:"minimum"`
	Hindsight *int `json:"hindsight,omitempty"`
	// OK is false if flexible parsing is behind the minimum, or behind hindsight.
	OK             bool  `json:"ok"`
	PrefixProperty bool  `json:"prefix_property"`
	TheoremApplies *bool `json:"theorem_applies,omitempty"`
	cost
	Lookahead []int        `json:"lookahead,omitempty"`
	Scaling   []scalePoint `json:"scaling,omitempty"`
	Lengths   []census     `json:"lengths,omitempty"`

	dict    Dict
	verdict bench.Verdict
}

type cost struct {
	Steps         *int64 `json:"steps"`
	Extend        *int64 `json:"extend_steps"`
	Contract      *int64 `json:"contract_steps"`
	Insert        *int64 `json:"insert_steps"`
	Phrases       *int   `json:"phrases"`
	TrieNodes     *int   `json:"trie_nodes"`
	ReversedNodes *int   `json:"reversed_nodes"`
	Delay         int    `json:"delay,omitempty"`
}

func costOf(w fp.Work, bytes int) cost {
	if w.Nodes == 0 && bytes > 0 { // the trie pair was not used
		return cost{Delay: w.Delay}
	}
	return cost{new(w.Steps()), &w.Extend, &w.Contract, &w.Insert, &w.Phrases, &w.Nodes, &w.ReversedNodes, w.Delay}
}

type scalePoint struct {
	Bytes int `json:"bytes"`
	cost
	NaiveProbes *int64 `json:"naive_probes"`
}

type census struct {
	Length        int    `json:"length"`
	Strings       int    `json:"strings"`
	GreedyLoses   int    `json:"greedy_loses"`
	FlexibleLoses int    `json:"flexible_loses"`
	PrefixMissing int    `json:"prefix_missing"`
	FirstGreedy   string `json:"greedy_first_loses_on,omitempty"`
	FirstFlexible string `json:"flexible_first_loses_on,omitempty"`
}

// NewCheck returns the check of a text.
func NewCheck(file string, text Text, d Dict, v bench.Verdict) Check {
	bytes, letters := text.counts()
	c := Check{
		File: file, Bytes: &bytes, Letters: letters, Dict: d.Kind, Bits: d.Bits, Full: d.Full,
		Greedy: &v.Greedy, Flexible: &v.Flexible, Minimum: &v.Minimum,
		OK: v.Behind == nil, PrefixProperty: v.Orphan == "", TheoremApplies: &v.Applies,
		cost: costOf(v.Work, bytes), dict: d, verdict: v,
	}
	if v.Hindsight {
		c.Minimum, c.Hindsight = nil, c.Minimum
	}
	return c
}

// SetScaling adds the work on the text's prefixes.
func (c *Check) SetScaling(points []bench.ScalePoint) {
	for _, p := range points {
		point := scalePoint{Bytes: p.Bytes, cost: costOf(p.Work, p.Bytes)}
		if p.NaiveProbes > 0 {
			point.NaiveProbes = &p.NaiveProbes
		}
		c.Scaling = append(c.Scaling, point)
	}
}

// NewCensusCheck returns the check of every string up to some length.
func NewCensusCheck(alphabet display.Alphabet, d Dict, censuses []bench.Census) Check {
	c := Check{File: "(exhaustive)", Dict: d.Kind, Bits: d.Bits, Full: d.Full, OK: true, PrefixProperty: true, dict: d}
	for _, n := range censuses {
		c.OK, c.PrefixProperty = c.OK && n.FlexibleLoses.Count == 0, c.PrefixProperty && n.Orphans.Count == 0
		c.Lengths = append(c.Lengths, census{
			n.Length, n.Strings, n.GreedyLoses.Count, n.FlexibleLoses.Count, n.Orphans.Count,
			string(alphabet.Decode([]byte(n.GreedyLoses.First))), string(alphabet.Decode([]byte(n.FlexibleLoses.First))),
		})
	}
	return c
}
