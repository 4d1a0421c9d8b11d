package lab

import (
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/fp"
	"flexz/lzw"
)

// run is parser.Run for codes alone.
func run(text []byte, config lzw.Config, parser fp.Parser, emit func(lzw.Code)) error {
	if config.Kind == lzw.FPAP && (config.Full == lzw.Reset || config.Full == lzw.Adaptive) && config.Start == "" &&
		len(text) > fingerprint.MaxText && config.Validate() == nil {
		text = runInWindows(text, config, parser, fingerprint.MaxText, emit)
	}
	return parser.Run(text, config, fp.Observer{Phrase: func(p fp.Phrase) { emit(p.Code) }})
}

// runInWindows parses with fpap's fast engine, which takes only a window of text at a
// time. Nothing before a reset bears on what follows, so each window starts at the last
// reset in the one before. It returns the rest of the text if a window has no reset.
func runInWindows(text []byte, config lzw.Config, parser fp.Parser, window int, emit func(lzw.Code)) (rest []byte) {
	var engine fingerprint.Parser
	for len(text) > 0 {
		certain := len(text) // a cut up to here was chosen without seeing the window's end
		if len(text) > window {
			certain = window - 2*lzw.MaxPhrase
		}
		var stretch []fingerprint.Phrase
		done, numbering := 0, fpap.NewNumbering(config, 0)
		engine.Parse(text[:min(len(text), window)], config, fingerprint.Cuts(parser), func(phrases []fingerprint.Phrase) bool {
			for _, p := range phrases {
				cut := numbering.Current + int(p.Length)
				if cut > certain {
					return false
				}
				stretch = append(stretch, p)
				if _, reset := numbering.Cut(cut); reset || cut == len(text) {
					for _, p := range stretch {
						emit(lzw.Code{Value: int(p.Code), Range: int(p.Range)})
					}
					stretch, done, numbering = stretch[:0], cut, fpap.NewNumbering(config, cut)
				}
			}
			return true
		})
		if text = text[done:]; done == 0 {
			break
		}
	}
	return text
}
