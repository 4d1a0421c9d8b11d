package lzfg

import (
	"flexz/codec/internal/codes"
	"flexz/internal/arena"
)

// A Decoder keeps its tables from one text to the next. The zero value is ready.
type Decoder struct {
	// Unwanted is how many bytes at the end of a text Decode may leave out, as if the payload were cut short.
	Unwanted int

	lists  lists
	text   []byte
	pos    int
	recent recent
	left   leftover
	amount uint32

	adaptive adaptiveReader
	huffman  huffmanReader
}

// A leftover is the part of a code that the assembly began and leaves to Go.
type leftover uint8

const (
	nothingLeft  leftover = iota
	runToWrite            // of amount single bytes, and then the rest of their sequence
	lengthToRead          // from the Huffman coder's escapes
	phraseToCopy          // of amount bytes
	unknownSource
)

// DecoderMemory returns the most bytes that a Decoder takes for a text.
func DecoderMemory(size, listBits int) int64 {
	pages, cuts := listSizes(size, listBits)
	return int64(modelMemory(size)) + 4*int64(pages+cuts)
}

// Decode fills text, of 1 to MaxText bytes, from payload. It returns how many bytes
// are right even if that was cut short.
func (d *Decoder) Decode(text, payload []byte, coding Coding, listBits int) (decided int, err error) {
	if len(payload) == 0 {
		return 0, codes.CheckEnd(-1)
	}
	d.lists.reset(len(text), listBits)
	text[0], d.text, d.pos, d.recent = payload[0], text, 1, firstRecent
	defer func() { d.text, d.adaptive.in = nil, nil }()
	if coding == Huffman {
		err = d.decodeHuffman(payload[1:])
		return d.pos, err // it never reads past the end
	}
	return d.decodeAdaptive(payload[1:])
}

// literal appends a single byte, for which there is room.
func (d *Decoder) literal(b byte) {
	d.lists.add(d.text[d.pos-1], d.pos, 1)
	d.text[d.pos] = b
	d.pos++
}

// choose makes a source's distance the most recent, and returns its hint.
func (d *Decoder) choose(source uint32) (hint uint32, err error) {
	if source < repeats {
		d.recent = d.recent.after(source, d.recent[source])
		return 0, nil
	}
	c, ok := d.lists.find(d.text[d.pos-1], source-repeats)
	if !ok {
		return 0, errSource
	}
	d.recent = d.recent.after(source, uint32(d.pos)-c.position())
	return c.hint(), nil
}

// phrase appends a copy from the most recent distance.
func (d *Decoder) phrase(length uint32) error {
	switch {
	case length < shortest:
		return errLength
	case length > uint32(len(d.text)-d.pos):
		return errOverrun
	}
	d.lists.add(d.text[d.pos-1], d.pos, length)
	// Where a copy overlaps its source, each round doubles what there is to copy.
	from, end := d.pos-int(d.recent[0]), d.pos+int(length)
	for d.pos < end {
		d.pos += copy(d.text[d.pos:end], d.text[from:d.pos])
	}
	return nil
}

// Release gives the tables' memory back.
func (d *Decoder) Release() {
	arena.Release(d.lists.pages)
	arena.Release(d.lists.cuts)
	arena.Release(d.adaptive.model.tables)
	*d = Decoder{}
}
