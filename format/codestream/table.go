package codestream

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// A table holds an encoder's phrases. It answers as an fp.Table does, but several
// times as fast, since it has at most 2^16 of them and needs no reversed trie.
//
// It is one hash table of edges with linear probing. An edge's first slot depends on the
// hash of its whole phrase, so a walk's loads need not wait for each other. Each table
// draws its own hash function, so that no text can be made to crowd it. No answer depends
// on that function.
type table struct {
	text  []byte
	pairs [firstSingle / 64]uint64 // a bit for each phrase of two bytes, which needs no slot
	edges []uint32                 // by slot: edgeFrom the phrase's parent, or 0 if the slot is free
	codes []uint16                 // by node; the caller sets those of the phrases that it adds

	// A phrase's hash is the sum of each byte plus 1, times factor to the power of
	// its place from the end. So a byte can be added at either end.
	factor uint64
	powers []uint64 // of factor, from 0 up to the length of the longest phrase
	filter filter   // empty unless the table is flexible

	runs [256][]phrase // by byte: the phrases known so far that only repeat it, from two bytes on

	trail [256]skimmed // by skim's count, modulo its length
}

// The nodes are the pairs, by their bytes; then the single bytes; then the slots.
const (
	firstSingle = 1 << 16
	firstSlot   = firstSingle + 256
)

type phrase struct {
	node uint32
	hash uint64
}

// A match is the phrase text[start:end].
type match struct {
	start, end int
	phrase
}

// parentShift leaves room in an edge for its label plus 1, so that no edge is 0.
const parentShift = 9

func edgeFrom(parent uint32, label byte) uint32 { return parent<<parentShift + (uint32(label) + 1) }

const (
	// The largest table is half full at worst. An emptier one would outgrow the cache.
	maxSlotBits = 17
	// homeShift leaves the bits of a hash that choose an edge's first slot.
	homeShift = 64 - maxSlotBits
)

// newTable returns a table of the single bytes, with room for so many more phrases.
func newTable(text []byte, room int) *table {
	const golden = 0x9E3779B9 << 32 // these top bits spread a node's children evenly
	slots := min(8<<bits.Len(uint(room)), 1<<maxSlotBits)
	t := &table{text: text, edges: make([]uint32, slots), codes: make([]uint16, firstSlot+slots), factor: golden | uint64(rand.Uint32()) | 1}
	t.powers = []uint64{1, t.factor}
	for b := range uint16(256) {
		t.codes[firstSingle+int(b)] = b
	}
	return t
}

// reset removes the added phrases. Only with flexible set is there the filter that farthest needs.
func (t *table) reset(flexible bool) {
	clear(t.pairs[:])
	clear(t.edges)
	for b, run := range &t.runs {
		t.runs[b] = run[:0]
	}
	if t.powers, t.filter = t.powers[:2], t.filter[:0]; flexible {
		t.filter = append(t.filter, make(filter, min(len(t.edges)/8, 1<<14))...)
	}
}

func (t *table) appended(hash uint64, b byte) uint64 { return (hash + uint64(b) + 1) * t.factor }

func (t *table) hasPair(pair uint16) bool { return t.pairs[pair/64]&(1<<(pair%64)) != 0 }

func (t *table) addPair(pair uint16) { t.pairs[pair/64] |= 1 << (pair % 64) }

// add adds m plus the byte after it, which is no phrase yet, and returns its node.
func (t *table) add(m match) uint32 {
	edges, b, length := t.edges, t.text[m.end], m.end-m.start
	hash, last := t.appended(m.hash, b), uint(len(edges)-1)
	if len(t.filter) > 0 {
		t.filter.add(hash)
	}
	if length+1 == len(t.powers) {
		t.powers = append(t.powers, t.powers[length]*t.factor)
	}
	if length == 1 {
		pair := uint16(byte(m.node)) | uint16(b)<<8
		t.addPair(pair)
		return uint32(pair)
	}
	slot := uint(hash>>homeShift) & last
	for edges[slot] != 0 {
		slot = (slot + 1) & last
	}
	edges[slot] = edgeFrom(m.node, b)
	return firstSlot + uint32(slot)
}

// longest returns the longest phrase at start, which is within the text.
func (t *table) longest(start int) match {
	rest := t.text[start:]
	hash := t.appended(0, rest[0])
	if len(rest) < 2 || !t.hasPair(binary.LittleEndian.Uint16(rest)) {
		return match{start, start + 1, phrase{firstSingle + uint32(rest[0]), hash}}
	}
	m := match{start, start + 2, phrase{uint32(binary.LittleEndian.Uint16(rest)), t.appended(hash, rest[1])}}
	if startsRun(rest) {
		m = t.crossRun(m)
	}
	return t.extend(t.text, m)
}

// extend returns the longest phrase in text that starts with m, of two bytes or more.
func (t *table) extend(text []byte, m match) match {
	edges := t.edges
	for _ = edges[0]; uint(m.end) < uint(len(text)); m.end++ {
		b := text[m.end]
		hash, edge := t.appended(m.hash, b), edgeFrom(m.node, b)
		slot := uint(hash >> homeShift)
		for ; edges[slot&uint(len(edges)-1)] != edge; slot++ {
			if edges[slot&uint(len(edges)-1)] == 0 {
				return m
			}
		}
		m.phrase = phrase{firstSlot + uint32(slot&uint(len(edges)-1)), hash}
	}
	return m
}

// code returns the code of the prefix of m that ends at end.
func (t *table) code(m match, end int) uint16 {
	if end == m.start+1 {
		return uint16(t.text[m.start])
	}
	for ; m.end > end; m.end-- {
		m.node = t.edges[m.node-firstSlot] >> parentShift
	}
	return t.codes[m.node]
}
