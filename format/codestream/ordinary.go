package codestream

import (
	"math/bits"

	"flexz/internal/lzwcode"
)

// checkGap is how many bytes compress reads between looks at its ratio.
const checkGap = 10000

// ordinary is the usual greedy encoder. It clears a .Z table as compress does,
// once the ratio falls, and any other when it is full. Its output is the fastest
// effort, and the bound that a search starts from.
type ordinary struct {
	dialect  lzwcode.Dialect
	maxCodes int // between clears, or 0 for a .Z stream
	table    *table
	fed      int   // where the next phrase starts in the text
	count    int64 // codes since the clear

	read, bits       int64 // of the whole stream: read is up to fed, and bits up to the last clear
	nextCheck, ratio int64

	// The codes that the Writer has not yet taken, where each ends in its text,
	// and how many come before each clear.
	codes  []uint16
	ends   []int32
	clears []int
}

func newOrdinary(dialect lzwcode.Dialect, maxCodes int) ordinary {
	const headerBits = 24 // of a .Z file, which compress counts in its ratio
	return ordinary{dialect: dialect, maxCodes: maxCodes, nextCheck: checkGap, bits: headerBits}
}

// feed encodes the rest of text. Unless that is final, it leaves the last phrase, which
// may yet go on.
func (o *ordinary) feed(text []byte, final bool) {
	if o.table == nil && final {
		o.table = newTable(text, min(o.dialect.Room(), len(text)))
	} else if o.table == nil {
		o.table = newTable(text, o.dialect.Room())
	}
	t, room := o.table, int64(o.dialect.Room())
	for t.text = text; o.fed < len(text); {
		// Stop wherever the table may fill, or be cleared.
		stop, most, grows := int64(len(text)), int64(len(t.trail)), o.count < room
		switch {
		case o.maxCodes > 0:
			most = min(most, int64(o.maxCodes)-o.count)
		case !grows:
			stop = min(stop, int64(o.fed)+max(o.nextCheck-1-o.read, 1))
		}
		if grows {
			most = min(most, room-o.count)
		}
		end, count := t.skim(o.fed, int(stop), int(most), grows)
		if end == len(text) && !final {
			count--
		}
		o.emit(t.trail[:count], grows)
		if end == len(text) {
			return
		}
		if read := o.read + 1; o.count == int64(o.maxCodes) || o.maxCodes == 0 && o.count >= room && read >= o.nextCheck && o.ratioFell(read) {
			o.clears = append(o.clears, len(o.codes))
			o.bits += o.stretchBits(false)
			o.count = 0
			t.reset(false)
		}
	}
}

func (o *ordinary) emit(phrases []skimmed, grows bool) {
	o.codes, o.ends = roomy(o.codes, len(phrases)), roomy(o.ends, len(phrases))
	codes, fed := o.table.codes, o.fed
	for i, p := range phrases {
		o.codes, o.ends, fed = append(o.codes, codes[p.node]), append(o.ends, p.end), int(p.end)
		if grows && fed < len(o.table.text) {
			codes[p.added] = uint16(o.dialect.FirstFree() + int(o.count) + i)
		}
	}
	o.count, o.read, o.fed = o.count+int64(len(phrases)), o.read+int64(fed-o.fed), fed
}

// roomy returns s with room for more elements. On the way to a large buffer it copies
// far less than append, which grows by a quarter at a time.
func roomy[T byte | uint16 | int32](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(make([]T, 0, 1<<bits.Len(uint(len(s)+more-1))), s...)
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
	o.fed -= shift
	kept := o.clears[:0]
	for _, clear := range o.clears {
		if clear > codes {
			kept = append(kept, clear-codes)
		}
	}
	o.clears = kept
}
