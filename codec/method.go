// Package codec turns one block of text into bits and back, for the archives of
// package flz and for the lab. Most programs want those packages instead.
package codec

import (
	"fmt"
	"slices"

	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/lzw"
)

// A Number says how a block is coded. Numbers are never reused or redefined.
type Number uint8

// The methods.
const (
	Stored Number = iota
	LZW
	LZ78
	FPA
	FPAP
	Ranked
	Model1
	Model2
	Model4
	Count // of known methods
)

var phasedKinds = []lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP}

// A Method is a number and its dictionary's parameters.
type Method struct {
	Number Number
	Bits   uint8
	Full   lzw.Policy
	Growth uint8
}

// For returns the method for a dictionary. FPAP's codes are written by the
// method ifFPAP; the other dictionaries have only phased-in codes.
func For(config lzw.Config, ifFPAP Number) (Method, error) {
	i := slices.Index(phasedKinds, config.Kind)
	switch {
	case i < 0:
		return Method{}, fmt.Errorf("archives take the dictionaries lzw, lz78, fpa and fpap; %v is for compare, verify and trace", config.Kind)
	case config.Full == lzw.LRU:
		return Method{}, fmt.Errorf("archives take the policies reset, freeze and adaptive; %v is for compare, verify and trace", config.Full)
	}
	m := Method{Number: LZW + Number(i), Bits: uint8(config.Bits), Full: config.Full}
	if config.Kind == lzw.FPAP {
		m.Number, m.Growth = ifFPAP, uint8(config.Growth)
	}
	return m, config.Validate()
}

// Validate reports whether m is a method that this release can decode.
func (m Method) Validate() error {
	if m.Number >= Count {
		return fmt.Errorf("method %d is unknown to this release", m.Number)
	}
	if m == (Method{}) {
		return nil
	}
	if same, err := For(m.config(), m.Number); err != nil || same != m {
		return fmt.Errorf("method %d does not take bits %d, policy %d and growth %d", m.Number, m.Bits, m.Full, m.Growth)
	}
	return nil
}

func (m Method) config() lzw.Config {
	return lzw.Config{Kind: phasedKinds[min(max(m.Number, LZW), FPAP)-LZW], Bits: int(m.Bits), Full: m.Full, Growth: int(m.Growth)}
}

func (m Method) String() string {
	if m.Number == Stored {
		return "stored"
	}
	return fmt.Sprintf("%v%s/%d", m.config().Kind, [Count]string{Ranked: "+ranked", "+model1", "+model2", "+model4"}[m.Number], m.Bits)
}

// MaxText is the longest block that can be encoded.
const MaxText = fingerprint.MaxText

// BlockSize returns how much text a writer gives each block: enough to fill the
// dictionary several times over, and 1 to 16 MiB.
func BlockSize(config lzw.Config) int {
	switch {
	case config.Bits == 0:
		return MaxText
	case config.Kind == lzw.FPAP: // it adds a phrase for nearly every byte
		return min(max(4<<config.Bits, 1<<20), MaxText)
	default:
		return min(max(64<<config.Bits, 1<<20), MaxText)
	}
}

func (m Method) contexts() int { return 1 << (m.Number - Model1) }

// A trie takes about trieBytes for each phrase, the slack of growing tables included.
const trieBytes = 160

// DecoderMemory returns the most bytes of tables that a block of size bytes
// needs to be decoded.
func (m Method) DecoderMemory(size int) int64 {
	phrases := fpap.MostPhrases(m.config(), size)
	switch {
	case m.Number == Stored:
		return 0
	case m.Number < FPAP:
		return trieBytes * int64(min(phrases, size/2+1<<16))
	case m.Number < Model1:
		return fpap.DecoderMemory(phrases)
	default:
		return pathmodel.Memory(size, phrases, m.contexts())
	}
}

// EncoderMemory is DecoderMemory for encoding.
func (m Method) EncoderMemory(size int) int64 {
	if m.Number < FPAP {
		return 2 * m.DecoderMemory(size)
	}
	return m.DecoderMemory(size) + fingerprint.Memory(fpap.MostPhrases(m.config(), size))
}
