package codec

import (
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/lzw"
)

// modelled runs the fpap dictionary inside the path model, in either direction.
type modelled struct {
	model  *pathmodel.Model
	coder  *rangecoder.Coder
	text   []byte
	config lzw.Config
	ledger fpap.Ledger
}

func (c *Coder) newModelled(coder *rangecoder.Coder, text []byte, m Method) *modelled {
	if c.model == nil {
		c.model = new(pathmodel.Model)
	}
	config := m.config()
	c.model.Start(coder, text, fpap.MostPhrases(config, len(text)), m.contexts())
	return &modelled{c.model, coder, text, config, fpap.NewLedger(config, 0)}
}

func (m *modelled) phrase(length int) {
	previous, current := m.ledger.Previous, m.ledger.Current
	cut := m.model.Phrase(current + length)
	if added, reset := m.ledger.Cut(cut); reset {
		m.model.Forget()
		m.ledger = fpap.NewLedger(m.config, cut)
	} else if added > 0 {
		m.model.Add(m.text[previous:current+added], current-previous)
	}
}

func (m *modelled) write(phrases []fingerprint.Phrase) {
	for _, p := range phrases {
		m.phrase(int(p.Length))
	}
}

func (m *modelled) size() int { return m.coder.Len() }

func (m *modelled) finish() []byte { return m.coder.Finish() }

func (m *modelled) read() error {
	for m.ledger.Current < len(m.text) && m.coder.Unread() >= 0 {
		m.phrase(0)
	}
	return codes.CheckEnd(m.coder.Unread())
}
