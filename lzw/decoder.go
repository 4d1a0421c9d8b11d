package lzw

import (
	"errors"
	"fmt"
)

var (
	errOverrun   = errors.New("a phrase runs past a reset or the end of the text")
	errNotMaking = errors.New("a code names a phrase that is never made")
)

// A Decoder rebuilds a text from its codes, whichever output parser chose them.
type Decoder struct{ d *Dictionary }

// NewDecoder returns a decoder that fills text.
func NewDecoder(text []byte, config Config) (*Decoder, error) {
	if config.Kind == Semistatic && config.Words == nil {
		return nil, errors.New("a semistatic decoder needs the word list that Config.For chose")
	}
	d, err := newDictionary(text, config)
	if err != nil {
		return nil, err
	}
	d.Cut(0)
	return &Decoder{d}, nil
}

// Dictionary returns the dictionary built so far, for reading only.
func (dec *Decoder) Dictionary() *Dictionary { return dec.d }

// Len returns how many bytes have been decoded.
func (dec *Decoder) Len() int { return dec.d.pos }

// Range returns the Range of the next code.
func (dec *Decoder) Range() int { return dec.d.codeRange(dec.d.size()) }

// IsEarly reports whether code, as the next one, names a phrase that is not yet in
// the table: the one that the dictionary parser is in the middle of.
func (dec *Decoder) IsEarly(code Code) bool {
	_, overlaps := dec.d.rule.(overlapper)
	return code.Value == dec.d.size() && (overlaps || dec.d.config.Kind == LZMW)
}

// Decode appends the phrase for code to the text. It ignores code.Range. After
// an error the decoder is of no further use.
func (dec *Decoder) Decode(code Code) error {
	d := dec.d
	if code.Value < 0 || code.Value >= dec.Range() {
		return fmt.Errorf("code %d is not among the %d that exist", code.Value, dec.Range())
	}
	d.Prune(d.pos)
	if err := dec.phrase(code); err != nil {
		return err
	}
	if d.config.Kind.endsInLiteral() {
		if err := dec.write([]byte{code.Literal}); err != nil {
			return err
		}
	}
	if d.pos < d.end {
		d.Cut(d.pos)
	}
	if d.pos == d.end && d.pos < len(d.text) {
		d.Restart()
		d.Cut(d.pos)
	}
	return nil
}

func (dec *Decoder) phrase(code Code) error {
	d := dec.d
	switch {
	case code.Value < d.firstCode && d.config.Kind.endsInLiteral():
		return nil
	case code.Value < d.firstCode:
		return dec.write([]byte{d.config.letters()[code.Value]})
	case code.Value < d.size():
		l := d.lives[d.byCode[code.Value-d.firstCode]]
		return dec.write(d.source[int(l.end)-d.trie.Depth(l.node) : l.end])
	}
	if r, ok := d.rule.(overlapper); ok {
		return dec.overlap(r)
	}
	if r, ok := d.rule.(*cutsRule); ok {
		return dec.fromCut(r, code)
	}
	if code.Length < 1 || code.Length > code.Distance || code.Distance > d.pos {
		return fmt.Errorf("a copy of %d bytes from %d back is outside the text", code.Length, code.Distance)
	}
	return dec.write(d.text[d.pos-code.Distance:][:code.Length])
}

// fromCut copies a byte at a time, as the phrase may run on into itself.
func (dec *Decoder) fromCut(r *cutsRule, code Code) error {
	if code.Length < 1 || code.Distance < 1 || code.Distance >= len(r.cuts) || code.Distance > r.capacity {
		return fmt.Errorf("a copy of %d bytes from %d cuts back is outside the dictionary", code.Length, code.Distance)
	}
	from := int(r.cuts[len(r.cuts)-1-code.Distance])
	for i := range code.Length {
		if err := dec.write(dec.d.text[from+i:][:1]); err != nil {
			return err
		}
	}
	return nil
}

// write appends bytes that are already known.
func (dec *Decoder) write(phrase []byte) error {
	d := dec.d
	end := d.pos + copy(d.text[d.pos:], phrase)
	want := d.pos + len(phrase)
	if d.ReadTo(end); d.pos != want {
		return errOverrun
	}
	return nil
}

// overlap decodes the phrase in the making. Its length shows only once enough
// of it has been copied for the dictionary parser to add it.
func (dec *Decoder) overlap(r overlapper) error {
	d := dec.d
	from, start := r.making(), d.pos
	if from >= start {
		return errNotMaking
	}
	copyByte := func() error { return dec.write(d.text[from+d.pos-start:][:1]) }
	for r.making() == from {
		if err := copyByte(); err != nil {
			return err
		}
	}
	if last := d.lives[len(d.lives)-1]; int(last.born) != d.pos-1 || int(last.from) != from+1 {
		return errNotMaking
	}
	for range start - from {
		if err := copyByte(); err != nil {
			return err
		}
	}
	return nil
}
