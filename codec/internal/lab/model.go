package lab

import (
	"math/bits"
	"strings"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/fixedmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/fp"
	"flexz/lzw"
	"flexz/trie"
)

// labModel puts any dictionary under the path model. Both directions run a
// decoder, and copy its phrases into the model's trie as they appear.
type labModel struct {
	coder   *rangecoder.Coder
	model   fixedmodel.Model
	decoder *lzw.Decoder
	text    []byte
	kind    lzw.Kind
	letters string
	copied  int // dictionary entries that the model has
	pos     int // where the model is in the text
	end     int // of the phrase being encoded

	isLast, isEmpty rangecoder.Bit
	symbols         [codes.Fields][256]rangecoder.Bit
}

// passModelled encodes the phrases of text, decoding them into scratch. With a
// decoding coder it fills text, which is also scratch, and needs no phrases.
func passModelled(coder *rangecoder.Coder, text, scratch []byte, config lzw.Config, phrases []fp.Phrase) error {
	decoder, err := lzw.NewDecoder(scratch, config)
	m := &labModel{coder: coder, decoder: decoder, text: text, kind: config.Kind, letters: config.Start}
	m.model.Start(coder, text, len(text)/4, fixedmodel.MaxContexts)
	for i := 0; err == nil && decoder.Len() < len(text); i++ {
		code := lzw.Code{Range: decoder.Range()}
		if !coder.Decoding() {
			code, m.end = phrases[i].Code, phrases[i].End
		}
		m.catchUp()
		err = decoder.Decode(codes.Pass(m, config.Kind, code))
	}
	return err
}

func (m *labModel) catchUp() {
	if m.pos < m.decoder.Len() {
		m.pos = m.decoder.Len()
		m.model.Skip(m.pos)
	}
	dict := m.decoder.Dictionary()
	additions := dict.Pruned() + dict.Entries()
	if additions < m.copied {
		m.model.Forget()
		m.copied = 0
	}
	for ; m.copied < additions; m.copied++ {
		phrase := dict.Spell(dict.Entry(m.copied - dict.Pruned()))
		m.model.Add(phrase, len(phrase)-1)
	}
}

func (m *labModel) flag(chance *rangecoder.Bit, set bool) bool {
	var bit uint32
	if set {
		bit = 1
	}
	return m.coder.Adaptive(chance, bit) == 1
}

func (m *labModel) Pass(field codes.Field, value, limit int) int {
	width := bits.Len(uint(limit - 1))
	switch field {
	case codes.Value:
		return m.passValue(value, limit)
	case codes.Raw:
		got := 0
		for place := width - 1; place >= 0; place-- {
			got |= int(m.coder.Code(uint32(value>>place&1), 1<<15)) << place
		}
		return got
	default:
		return int(m.coder.Symbol(m.symbols[field][:1<<width], uint32(value)))
	}
}

// passValue flags the two codes that may have no path yet: the phrase in the
// making, and LZ78's empty one.
func (m *labModel) passValue(value, limit int) int {
	if last := m.flag(&m.isLast, value == limit-1); last {
		return limit - 1
	}
	if m.kind == lzw.LZ78 {
		m.end--
		if empty := m.flag(&m.isEmpty, value == 0); empty {
			return 0
		}
	}
	start := m.pos
	m.pos = m.model.Phrase(m.end)
	if !m.coder.Decoding() {
		return value
	}
	end := m.pos
	if m.kind == lzw.LZ78 {
		end++ // Encode counts the literal in
	} else if end == start+1 { // the dictionary may not have met this byte yet
		if m.letters != "" {
			return strings.IndexByte(m.letters, m.text[start])
		}
		return int(m.text[start])
	}
	return m.decoder.Dictionary().Encode(start, end, trie.Root).Value
}
