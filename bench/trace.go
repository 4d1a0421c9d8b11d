package bench

import (
	"slices"

	"flexz/fp"
	"flexz/internal/display"
	"flexz/lzw"
)

// A Trace is everything that both parsers did on a text.
type Trace struct {
	Greedy   ParseTrace `json:"greedy"`
	Flexible ParseTrace `json:"flexible"`
}

// A ParseTrace is one parser's part of a Trace. Each Text in it is spelled
// with Go's string escapes where it is not printable UTF-8.
type ParseTrace struct {
	Phrases []TracedPhrase `json:"phrases"`
	// Added is the dictionary as it grows, without its first phrases.
	Added []Addition `json:"added"`
	// Resets are the positions from which the dictionary starts again.
	Resets []int `json:"resets"`
	// Steps are the moves of the trie pair's window, and the cuts among them.
	Steps []TracedStep `json:"steps"`
}

// A TracedPhrase is text[Start:End] and its code.
type TracedPhrase struct {
	Start int    `json:"start"`
	End   int    `json:"end"`
	Text  string `json:"text"`
	Code  int    `json:"code"`
	// Distance is set for a copy of earlier text; see lzw.Code.
	Distance int `json:"distance,omitempty"`
	// Reach is where the longest phrase at Start ends: the farthest that the parser
	// could have come with this code.
	Reach int `json:"reach"`
}

// An Addition is a phrase that entered the dictionary while text[At] was read.
type Addition struct {
	At   int    `json:"at"`
	Code int    `json:"code"`
	Text string `json:"text"`
}

// A TracedStep is an "extend" or "contract" that left the window at
// text[Start:End], or a "write" of that phrase's code.
type TracedStep struct {
	Move  string `json:"move"`
	Start int    `json:"start"`
	End   int    `json:"end"`
}

// TraceParse runs both parsers over text and records what they do.
func TraceParse(text []byte, config lzw.Config) (Trace, error) {
	greedy, err := traceOne(text, config, fp.Greedy)
	if err != nil {
		return Trace{}, err
	}
	flexible, err := traceOne(text, config, fp.Flexible)
	return Trace{greedy, flexible}, err
}

func traceOne(text []byte, config lzw.Config, parser fp.Parser) (ParseTrace, error) {
	t := ParseTrace{[]TracedPhrase{}, []Addition{}, []int{}, []TracedStep{}}
	var reach, seen int
	collect := func(dict *lzw.Dictionary) { t.Added, seen = appendAdditions(t.Added, dict, seen), additions(dict) }
	err := parser.Run(text, config, fp.Observer{
		Cut:   collect,
		Reach: func(end int) { reach = end },
		Phrase: func(p fp.Phrase) {
			t.Phrases = append(t.Phrases, TracedPhrase{p.Start, p.End, display.Text(text[p.Start:p.End]), p.Code.Value, p.Code.Distance, reach})
			t.Steps = append(t.Steps, TracedStep{"write", p.Start, p.End})
		},
		Step: func(s fp.Step) {
			move := "extend"
			if s.Contract {
				move = "contract"
			}
			t.Steps = append(t.Steps, TracedStep{move, s.Start, s.End})
		},
		Stretch: func(dict *lzw.Dictionary) {
			collect(dict)
			seen = 0
			if dict.End() < len(text) {
				t.Resets = append(t.Resets, dict.End())
			}
		},
	})
	return t, err
}

// A Decoding is what a decoder does with one code.
type Decoding struct {
	TracedPhrase
	// Early is set if the code is not yet in the decoder's table. It names the
	// phrase that the dictionary parser is still in the middle of.
	Early bool `json:"early"`
	// Added is what enters the table meanwhile, unless a Reset then empties it.
	Added []Addition `json:"added"`
	Reset bool       `json:"reset"`
}

// TraceDecode runs a decoder over one parser's codes for text.
func TraceDecode(text []byte, config lzw.Config, parser fp.Parser) ([]Decoding, error) {
	config = config.For(text)
	trace, err := traceOne(text, config, parser)
	if err != nil {
		return nil, err
	}
	phrases, _ := parser.Parse(text, config) // as it has just done
	decoded := make([]byte, len(text))
	decoder, err := lzw.NewDecoder(decoded, config)
	if err != nil {
		return nil, err
	}
	steps, dict := []Decoding{}, decoder.Dictionary()
	for i, p := range phrases {
		step, entries := Decoding{TracedPhrase: trace.Phrases[i], Early: decoder.IsEarly(p.Code), Added: []Addition{}}, additions(dict)
		if err := decoder.Decode(p.Code); err != nil {
			return nil, err
		}
		step.Text, step.Reset = display.Text(decoded[p.Start:decoder.Len()]), slices.Contains(trace.Resets, p.End)
		if !step.Reset {
			step.Added = appendAdditions(step.Added, dict, entries)
		}
		steps = append(steps, step)
	}
	return steps, nil
}

// additions counts the entries since the last reset, pruned or not.
func additions(dict *lzw.Dictionary) int { return dict.Pruned() + dict.Entries() }

func appendAdditions(added []Addition, dict *lzw.Dictionary, seen int) []Addition {
	for i := seen - dict.Pruned(); i < dict.Entries(); i++ {
		if e := dict.Entry(i); e.Added >= 0 {
			added = append(added, Addition{e.Added, e.Code, display.Text(dict.Spell(e))})
		}
	}
	return added
}
