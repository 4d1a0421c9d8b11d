// Package codec turns one block of text into bits and back, for the archives of
// package flz and for the lab. Most programs want those packages instead.
//
// It picks the transforms and the engine, and does no coding itself. A payload depends
// only on the text and the Recipe, and what a release wrote decodes for ever.
package codec

import (
	"errors"
	"fmt"

	"flexz/codec/internal/filter"
	"flexz/lzw"
)

// A Method is all that a decoder must know of how a block was coded, as the
// block's header holds it: a number, and the dictionary's bits, policy and
// growth. The zero value is a block that is stored as it is.
type Method [4]byte

func (m Method) number() number { return number(m[0]) }

func (m Method) bits() int { return int(m[1]) }

func (m Method) row() *methodRow { return m.number().row() }

func (m Method) isTransformed() bool { return m.number() != m.row().number }

func (m Method) config() lzw.Config {
	return lzw.Config{Kind: m.row().kind, Bits: m.bits(), Full: lzw.Policy(m[2]), Growth: int(m[3])}
}

func (m Method) withBits(bits int) Method {
	m[1] = byte(bits)
	return m
}

// methodFor leaves out the parameters that the number's dictionary ignores.
func methodFor(n number, config lzw.Config) (Method, error) {
	switch {
	case config.Start != "":
		return Method{}, errors.New("archives start with all 256 bytes; other letters are for compare, verify and trace")
	case config.Full == lzw.LRU:
		return Method{}, fmt.Errorf("archives take the policies reset, freeze and adaptive; %v is for compare, verify and trace", config.Full)
	}
	m := Method{byte(n), byte(config.Bits)}
	if config.Kind != lzw.LZFG && config.Kind != lzw.LZ77 {
		m[2] = byte(config.Full)
	}
	if config.Kind == lzw.FPAP {
		m[3] = byte(config.Growth)
	}
	return m, config.Validate()
}

// Validate reports whether this release can decode a block of size bytes by m.
func (m Method) Validate(size int) error {
	switch {
	case m.row() == nil:
		return fmt.Errorf("method %d is unknown to this release", m[0])
	case m.row().hasFilters() && size > MaxBlock:
		return fmt.Errorf("method %d does not take a block of %d bytes", m[0], size)
	case m != Method{} && !m.hasValidParameters():
		return fmt.Errorf("method %d does not take bits %d, policy %d and growth %d", m[0], m[1], m[2], m[3])
	}
	return nil
}

func (m Method) hasValidParameters() bool {
	if m.isTransformed() {
		return m.hasValidContents() && m.untransformed().hasValidParameters()
	}
	same, err := methodFor(m.number(), m.config())
	return err == nil && same == m && m.number() != stored
}

func (m Method) String() string {
	switch {
	case m.number() == stored:
		return "stored"
	case m.row() == nil:
		return fmt.Sprint("method ", m[0])
	}
	name := fmt.Sprintf("%v%s/%d", m.row().kind, m.row().suffix, m.bits())
	if m.isTransformed() && m.hasValidParameters() {
		return contentsNames[m.contents()] + "+" + name
	}
	return name
}

// Memory returns the most bytes of tables that a block of size bytes needs to be
// decoded. m is valid.
func (m Method) Memory(size int) int64 {
	if m.isTransformed() {
		return m.transformedMemory(size)
	}
	_, decoding := m.row().engine.memory(coding{method: m}, size)
	if m.row().hasFilters() {
		decoding += filter.Memory(size)
	}
	return decoding
}
