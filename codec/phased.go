package codec

import (
	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
)

// phasedWriter is codes.PhasedWriter without a call for each code.
type phasedWriter struct{ bits bitio.Writer }

func (w *phasedWriter) write(phrases []fingerprint.Phrase) {
	for _, p := range phrases {
		w.bits.WritePhased(p.Code, p.Range)
	}
}

func (w *phasedWriter) size() int { return w.bits.Len() }

func (w *phasedWriter) finish() []byte { return w.bits.Bytes() }

func (c *Coder) decodePhased(text, payload []byte, m Method) error {
	r, d := bitio.NewReader(payload), &c.decoder
	for d.Start(text, m.config()); !d.Done() && r.Unread() >= 0; {
		if err := d.Decode(r.ReadPhased(uint32(d.Codes))); err != nil {
			return err
		}
	}
	return codes.CheckEnd(r.Unread())
}
