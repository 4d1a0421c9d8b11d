package codec

import (
	"sync/atomic"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/lzw"
)

// A phraseModel is either of the path models.
type phraseModel interface {
	Phrase(end int) int
	Add(phrase []byte, known int)
	Forget()
}

// modelled runs the fpap dictionary inside a path model, in either direction.
type modelled struct {
	model  phraseModel
	text   []byte
	config lzw.Config
	ledger fpap.Ledger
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

func (m *modelled) read(coder *rangecoder.Coder, done *atomic.Int64) error {
	for count := 0; m.ledger.Current < len(m.text) && coder.Unread() >= 0; count++ {
		if m.phrase(0); count%256 == 0 {
			done.Store(int64(m.ledger.Current))
		}
	}
	return codes.CheckEnd(coder.Unread())
}

// decodeFixed reads the model with fixed contexts, which no level writes any more.
func (c *Coder) decodeFixed(text, payload []byte, m Method) error {
	if c.fixed == nil {
		c.fixed = new(pathmodel.Model)
	}
	coder, config := rangecoder.NewDecoder(payload), m.config()
	c.fixed.Start(coder, text, fpap.MostPhrases(config, len(text)), m.fixedContexts())
	run := modelled{c.fixed, text, config, fpap.NewLedger(config, 0)}
	return run.read(coder, &c.Done)
}
