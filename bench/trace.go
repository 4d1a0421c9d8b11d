package bench

import (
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
	err := parser.Run(text, config, fp.Observer{
		Phrase: func(p fp.Phrase) {
			t.Phrases = append(t.Phrases, TracedPhrase{p.Start, p.End, display.Text(text[p.Start:p.End]), p.Code.Value, p.Code.Distance})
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
			for i := range dict.Entries() {
				if e := dict.Entry(i); e.Added >= 0 {
					t.Added = append(t.Added, Addition{e.Added, e.Code, display.Text(dict.Spell(e))})
				}
			}
			if dict.End() < len(text) {
				t.Resets = append(t.Resets, dict.End())
			}
		},
	})
	return t, err
}
