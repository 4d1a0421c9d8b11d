// Package pathmodel is what the two path models, chosen and fixedmodel, share.
//
// A path model range-codes a phrase as its path down the dictionary's trie. At each
// node with children comes a flag, stop or go on, and then the choice of child, as
// one bit for each position where the children's bytes differ. Every bit is
// predicted by context mixing, as in Mahoney's PAQ and lpaq, with the trie's own
// counts as further inputs.
//
// One piece of code encodes and decodes, in integers only, so both sides always
// hold the same model. Every constant here is part of the archive format.
package pathmodel

import (
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/rangecoder"
	"flexz/lzw"
)

// A Model codes phrases of the dictionary that it is told of.
type Model interface {
	Phrase(end int) int
	Add(phrase []byte, known int)
	Forget()
}

// A Driver runs the fpap dictionary inside a Model, in either direction.
type Driver struct {
	model     Model
	text      []byte
	config    lzw.Config
	numbering fpap.Numbering
}

// NewDriver takes a model that has been started on text.
func NewDriver(model Model, text []byte, config lzw.Config) *Driver {
	return &Driver{model, text, config, fpap.NewNumbering(config, 0)}
}

// Phrase codes the next phrase, whose length only an encoder knows.
func (d *Driver) Phrase(length int) {
	previous, current := d.numbering.Previous, d.numbering.Current
	cut := d.model.Phrase(current + length)
	if added, reset := d.numbering.Cut(cut); reset {
		d.model.Forget()
		d.numbering = fpap.NewNumbering(d.config, cut)
	} else if added > 0 {
		d.model.Add(d.text[previous:current+added], current-previous)
	}
}

// Decode fills the text from the model's coder, and keeps its length so far in done.
// It returns how many bytes are right even if the input was cut short.
func (d *Driver) Decode(coder *rangecoder.Coder, done *codes.Progress) (decided int, err error) {
	for count := 0; d.numbering.Current < len(d.text) && coder.Unread() >= 0; count++ {
		d.Phrase(0)
		if !coder.PastEnd() {
			decided = d.numbering.Current
		}
		if count%256 == 0 {
			done.Store(int64(d.numbering.Current))
		}
	}
	return decided, codes.CheckEnd(coder.Unread())
}
