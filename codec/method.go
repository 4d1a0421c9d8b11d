// Package codec turns one block of text into bits and back, for the archives of
// package flz and for the lab. Most programs want those packages instead.
//
// It picks the transforms and the engine, and does no coding itself. A payload depends
// only on the text and the Recipe, and what a release wrote decodes for ever.
package codec

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"flexz/codec/internal/chosen"
	"flexz/codec/internal/lzfg"
	"flexz/lzw"
)

// A number says how a block is coded. Numbers are never reused or redefined.
type number uint8

const (
	stored number = iota
	phasedLZW
	phasedLZ78
	phasedFPA
	phasedFPAP
	rankedFPAP
	model1FPAP
	model2FPAP
	model4FPAP
	huffmanLZFG
	adaptiveLZFG
	chosen2FPAP
	chosen4FPAP
	chosen6FPAP
	transformedHuffman
	transformedAdaptive
	transformedChosen2
	transformedChosen4
	transformedChosen6
	numbers
)

// methods describes each number.
var methods = [numbers]struct {
	kind    lzw.Kind
	suffix  string // of its name
	maxSize int    // of a block
	family  family
}{
	stored:       {lzw.LZW, "", math.MaxInt, storedFamily{}},
	phasedLZW:    {lzw.LZW, "", math.MaxInt, textbookFamily{}},
	phasedLZ78:   {lzw.LZ78, "", math.MaxInt, textbookFamily{}},
	phasedFPA:    {lzw.FPA, "", math.MaxInt, textbookFamily{}},
	phasedFPAP:   {lzw.FPAP, "", math.MaxInt, fpapFamily{}},
	rankedFPAP:   {lzw.FPAP, "+ranked", math.MaxInt, fpapFamily{ranked: true}},
	model1FPAP:   {lzw.FPAP, "+model1", math.MaxInt, fixedFamily{contexts: 1}},
	model2FPAP:   {lzw.FPAP, "+model2", math.MaxInt, fixedFamily{contexts: 2}},
	model4FPAP:   {lzw.FPAP, "+model4", math.MaxInt, fixedFamily{contexts: 4}},
	huffmanLZFG:  {lzw.LZFG, "+huffman", MaxBlock, filtered{lzfgFamily{lzfg.Huffman}}},
	adaptiveLZFG: {lzw.LZFG, "+adaptive", MaxBlock, filtered{lzfgFamily{lzfg.Adaptive}}},
	chosen2FPAP:  {lzw.FPAP, "+chosen2", MaxBlock, filtered{chosenFamily{chosen.Scales[0]}}},
	chosen4FPAP:  {lzw.FPAP, "+chosen4", MaxBlock, filtered{chosenFamily{chosen.Scales[1]}}},
	chosen6FPAP:  {lzw.FPAP, "+chosen6", MaxBlock, filtered{chosenFamily{chosen.Scales[2]}}},

	transformedHuffman:  {lzw.LZFG, "+huffman", MaxBlock, transformed{engine: huffmanLZFG}},
	transformedAdaptive: {lzw.LZFG, "+adaptive", MaxBlock, transformed{engine: adaptiveLZFG}},
	transformedChosen2:  {lzw.FPAP, "+chosen2", MaxBlock, transformed{engine: chosen2FPAP}},
	transformedChosen4:  {lzw.FPAP, "+chosen4", MaxBlock, transformed{engine: chosen4FPAP}},
	transformedChosen6:  {lzw.FPAP, "+chosen6", MaxBlock, transformed{engine: chosen6FPAP}},
}

// A Method is all that a decoder must know of how a block was coded, as the
// block's header holds it: a number, and the dictionary's bits, policy and
// growth. The zero value is a block that is stored as it is.
type Method [4]byte

func (m Method) number() number { return number(m[0]) }

func (m Method) family() family { return methods[m.number()].family }

func (m Method) config() lzw.Config {
	return lzw.Config{Kind: methods[m.number()].kind, Bits: int(m[1]), Full: lzw.Policy(m[2]), Growth: int(m[3])}
}

func (m Method) withBits(bits int) Method {
	m[1] = byte(bits)
	return m
}

// methodFor leaves out the parameters that the number's dictionary ignores.
func methodFor(n number, config lzw.Config) (Method, error) {
	switch {
	case !slices.Contains([]lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP, lzw.LZFG}, config.Kind):
		return Method{}, fmt.Errorf("archives take the dictionaries lzfg, lzw, lz78, fpa and fpap; %v is for compare, verify and trace", config.Kind)
	case config.Start != "":
		return Method{}, errors.New("archives start with all 256 bytes; other letters are for compare, verify and trace")
	case config.Full == lzw.LRU:
		return Method{}, fmt.Errorf("archives take the policies reset, freeze and adaptive; %v is for compare, verify and trace", config.Full)
	}
	m := Method{byte(n), byte(config.Bits)}
	if config.Kind != lzw.LZFG {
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
	case m.number() >= numbers:
		return fmt.Errorf("method %d is unknown to this release", m[0])
	case m == Method{}:
		return nil
	case size > methods[m.number()].maxSize:
		return fmt.Errorf("method %d does not take a block of %d bytes", m[0], size)
	}
	if !m.hasValidParameters() {
		return fmt.Errorf("method %d does not take bits %d, policy %d and growth %d", m[0], m[1], m[2], m[3])
	}
	return nil
}

func (m Method) hasValidParameters() bool {
	if f, ok := m.family().(transformed); ok {
		return f.isValid(m)
	}
	same, err := methodFor(m.number(), m.config())
	return err == nil && same == m && m.number() != stored
}

func (m Method) String() string {
	switch {
	case m.number() == stored:
		return "stored"
	case m.number() >= numbers:
		return fmt.Sprint("method ", m[0])
	}
	name := fmt.Sprintf("%v%s/%d", m.config().Kind, methods[m.number()].suffix, m.config().Bits)
	if f, ok := m.family().(transformed); ok && f.isValid(m) {
		return contentsNames[m.contents()] + "+" + name
	}
	return name
}

// Memory returns the most bytes of tables that a block of size bytes needs to be
// decoded. m is valid.
func (m Method) Memory(size int) int64 {
	_, decoding := m.family().memory(Recipe{method: m}, size)
	return decoding
}
