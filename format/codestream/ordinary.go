package codestream

import (
	"flexz/internal/lzwcode"
	"flexz/trie"
)

// checkGap is how many bytes compress reads between looks at its ratio.
const checkGap = 10000

// ordinary is the usual greedy encoder. It clears a .Z table as compress does,
// once the ratio falls, and any other when it is full. Its output is the fastest
// effort, and the bound that a search starts from.
type ordinary struct {
	dialect  lzwcode.Dialect
	maxCodes int // between clears, or 0 for a .Z stream
	table    *trie.Trie
	node     trie.Node // of the unfinished phrase
	count    int64     // codes since the clear

	read, bits       int64 // of the whole stream; bits is up to the last clear
	nextCheck, ratio int64

	// The codes that the Writer has not yet taken, where each ends in its text,
	// and how many come before each clear.
	codes  []uint16
	ends   []int32
	clears []int
}

func newOrdinary(dialect lzwcode.Dialect, maxCodes int) ordinary {
	const headerBits = 24 // of a .Z file, which compress counts in its ratio
	o := ordinary{dialect: dialect, maxCodes: maxCodes, table: trie.New(), nextCheck: checkGap, bits: headerBits}
	o.empty()
	return o
}

// empty leaves the single bytes, so that nodes are numbered in the order of codes.
func (o *ordinary) empty() {
	o.table.Reset()
	for b := range 256 {
		o.table.Insert(trie.Root, byte(b))
	}
	o.count = 0
}

func (o *ordinary) emit(end int) {
	code := int(o.node) - 1
	if code >= 256 {
		code += o.dialect.FirstFree() - 256
	}
	o.codes, o.ends = append(o.codes, uint16(code)), append(o.ends, int32(end))
	o.count++
}

// feed encodes text from the position from on.
func (o *ordinary) feed(text []byte, from int) {
	room := int64(o.dialect.Room())
	for pos := from; pos < len(text); pos++ {
		b := text[pos]
		if next := o.table.Extend(o.node, b); next != trie.Root {
			o.node = next
			continue
		}
		if o.emit(pos); o.count <= room {
			o.table.Insert(o.node, b)
		}
		read := o.read + int64(pos-from) + 1
		if o.count == int64(o.maxCodes) || o.maxCodes == 0 && o.count >= room && read >= o.nextCheck && o.ratioFell(read) {
			o.clears = append(o.clears, len(o.codes))
			o.bits += o.stretchBits(false)
			o.empty()
		}
		o.node = trie.Node(b) + 1
	}
	o.read += int64(len(text) - from)
}

// stretchBits is the dialect's, for a count that may outgrow an int.
func (o *ordinary) stretchBits(last bool) int64 {
	beyond := max(o.count-1<<17, 0) &^ 7
	return int64(o.dialect.StretchBits(int(o.count-beyond), last)) + beyond*int64(o.dialect.MaxWidth())
}

func (o *ordinary) ratioFell(read int64) bool {
	written := (o.bits + o.stretchBits(true)) / 8
	ratio := read << 8 / written
	if read >= 1<<23 { // compress rounds differently here, to stay within 32 bits
		ratio = read / max(written>>8, 1)
	}
	fell := ratio < o.ratio
	if o.nextCheck, o.ratio = read+checkGap, ratio; fell {
		o.ratio = 0
	}
	return fell
}

// finish ends the last phrase of a text of the given size.
func (o *ordinary) finish(size int) {
	if o.node != trie.Root {
		o.emit(size)
	}
}

// position returns where the text stands after so many codes.
func (o *ordinary) position(codes int) int {
	if codes == 0 {
		return 0
	}
	return int(o.ends[codes-1])
}

// drop forgets the first codes, and moves the rest forward by shift bytes.
func (o *ordinary) drop(codes, shift int) {
	o.codes, o.ends = o.codes[:copy(o.codes, o.codes[codes:])], o.ends[:copy(o.ends, o.ends[codes:])]
	for i := range o.ends {
		o.ends[i] -= int32(shift)
	}
	kept := o.clears[:0]
	for _, clear := range o.clears {
		if clear > codes {
			kept = append(kept, clear-codes)
		}
	}
	o.clears = kept
}
