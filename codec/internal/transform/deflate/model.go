package deflate

// A model codes the fields of side information, in either direction.
type model struct {
	coder
	counters
	writer predictor
	state
	progress  progress
	matches   []match // of the block that a decoder is in
	counts    histogram
	predicted header
}

type counters struct {
	blockCounters
	tokenCounters
	headerCounters
}

type state struct {
	at       int // in the text
	longWays bool
	streak   int    // tokens since the last miss
	lastKind int    // of the block before, or emptyBlock
	lastSize [2]int // the last extent in each unit
}

// With these first counts, a small stream that is predicted well takes a byte or two.
var priors = counters{
	blockCounters: blockCounters{
		noMore: [2]counter{{clear: 1}, {set: 15}},
		open:   [2]counter{{clear: 1}, {clear: 15}},
		empty:  [4]counter{{clear: 7}, {clear: 7}, {clear: 7}, {clear: 15}},
		toEnd:  counter{set: 3},
		kind:   [3][2]counter{{}, {{set: 3}}, {{set: 7}, {set: 7}}},
		final:  [2][2]counter{{{clear: 15}, {clear: 15}}, {{set: 2}, {set: 2}}},
		padded: counter{clear: 15},
	},
	tokenCounters:  tokenCounters{calm: counter{clear: 2000}},
	headerCounters: headerCounters{builder: counter{clear: 2}, inexact: counter{clear: 3}},
}

// A preamble is the first fields of the side information.
type preamble struct {
	history  int
	lead     int // bits before the first whole unit
	resumed  bool
	longWays bool // some length of 258 is written the long way
	settings settings
}

// begin codes the preamble for text, and resets the model.
func (m *model) begin(text []byte, p preamble) preamble {
	unusual := m.rare(p.history > 0 || p.lead > 0 || p.resumed || p.longWays)
	if unusual {
		p.history = windowSize - m.number(&number{}, windowSize-p.history, windowSize)
		p.history = m.within(p.history, 0, len(text))
		p.lead = m.number(&number{}, p.lead, 8*maxUnitBytes)
		p.resumed = m.plain(1, toInt(p.resumed)) == 1
		p.longWays = m.plain(1, toInt(p.longWays)) == 1
	}
	p.settings = m.settings(p.settings)
	m.counters = priors
	m.state = state{at: p.history, longWays: p.longWays, streak: calmStreak, lastKind: emptyBlock}
	m.writer.reset(text, p.settings.rules())
	return p
}

func (m *model) stopped() bool { return m.damaged || m.progress.abandoned }

func (m *model) left() int { return len(m.writer.text) - m.at }
