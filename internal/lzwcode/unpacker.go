package lzwcode

import (
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"
)

// An entry is a phrase as its last one to eight bytes and a link to the rest,
// so that it is written out eight bytes at a time.
type entry struct {
	tail   uint64
	rest   uint16
	length uint16
}

const noCode = -1

// UnpackerMemory is the size of an Unpacker's table.
const UnpackerMemory = int64(1 << 16 * unsafe.Sizeof(entry{}))

// An Unpacker turns codes into text. Its user keeps In filled.
type Unpacker struct {
	Dialect Dialect
	In      []byte // with eight spare bytes of capacity
	Bit     int    // the next one in In; padding may put it past the end

	Previous int // the last code, even if that was Invalid; or noCode after a clear
	Count    int // codes since the clear
	grouped  int // the count at which the present width began
	table    *[1 << 16]entry
}

// A Stop is why Unpack returned.
type Stop uint8

// Starved means that In has no whole code. The last three mean that such a code came after the text.
const (
	Paused Stop = iota
	Starved
	Cleared
	Ended
	Invalid
)

// Start goes to the start of a stream, and empties In.
func (u *Unpacker) Start(d Dialect) {
	if *u = (Unpacker{Dialect: d, In: u.In[:0], Previous: noCode, table: u.table}); u.table == nil {
		u.table = new([1 << 16]entry)
	}
	for b := range d.Clear() {
		u.table[b] = entry{tail: uint64(b), length: 1}
	}
}

// Copy makes u go on from where from is. Its In must have room for from's.
func (u *Unpacker) Copy(from *Unpacker) {
	u.Start(from.Dialect)
	in, table := append(u.In, from.In...), u.table
	copy(table[:], from.table[:min(from.Dialect.FirstFree()+from.Count, len(table))])
	*u = *from
	u.In, u.table = in, table
}

// Slack is the room that Unpack needs for one phrase.
func (u *Unpacker) Slack() int { return 1<<u.Dialect.TableBits + 8 }

// DropUsed removes the bytes that have been read from In, and returns how many they were.
func (u *Unpacker) DropUsed() int {
	used := min(u.Bit/8, len(u.In))
	u.In, u.Bit = u.In[:copy(u.In, u.In[used:])], u.Bit-8*used
	return used
}

// Unpack decodes up to most codes of one width into out[:n], for as long as out has Slack to spare.
func (u *Unpacker) Unpack(out []byte, most int) (n int, stop Stop) {
	d, left := u.Dialect, math.MaxInt
	width := d.Width(u.Count)
	if u.Bit+width > 8*len(u.In) {
		return 0, Starved
	}
	if u.Count > 1<<30 {
		u.Count -= 1 << 29 // long past a full table, only its place in a group matters
	}
	if width < d.MaxWidth() {
		left = d.codesUpTo(width) - u.Count
	}
	if most > 1 {
		most = min(most, left, (8*len(u.In)-u.Bit)/width)
	}
	before := u.Count
	n, code := u.expand(out, width, most)
	switch {
	case code == noCode:
		if u.Count-before == left {
			u.pad(width)
		}
		return n, Paused
	case code == d.Clear() && d.Family != OldZ:
		u.Count++
		u.pad(width)
		u.Previous, u.Count, u.grouped = noCode, 0, 0
		return n, Cleared
	case code == d.Clear()+1 && !d.IsZ():
		return n, Ended
	}
	u.Previous = code
	return n, Invalid
}

func (u *Unpacker) pad(width int) {
	if u.Dialect.IsZ() {
		u.Bit += (u.grouped - u.Count) & 7 * width
		u.grouped = u.Count
	}
}

// expand decodes up to most codes into out. It stops after one that is no
// phrase and returns it, or else returns noCode.
func (u *Unpacker) expand(out []byte, width, most int) (n, stop int) {
	d, table, in, full := u.Dialect, u.table, u.In[:cap(u.In)], len(out)-u.Slack()
	literals, firstFree, size, reversed := d.Clear(), d.FirstFree(), 1<<d.TableBits, d.HighBitFirst()
	bit, previous, mask := u.Bit, u.Previous, uint64(1)<<width-1
	free := firstFree + u.Count - 1 // the entry that this code completes
	stop = noCode
	for end := free + most; free < end && n <= full; free++ {
		word := binary.LittleEndian.Uint64(in[bit>>3:])
		code := int(word >> (bit & 7) & mask)
		if reversed {
			code = int(bits.ReverseBytes64(word) >> ((64 - width - bit&7) & 63) & mask)
		}
		bit += width
		if uint(code-literals) < uint(firstFree-literals) || code > free || code >= size {
			stop = code
			break
		}
		// The new entry is the previous phrase and this one's first byte. If this
		// is that very entry, that byte is the previous phrase's first too.
		source := code
		if code == free && previous != noCode {
			source = previous
		}
		e := table[uint16(source)]
		length := int(e.length)
		at := n + (length-1)&^7
		for binary.LittleEndian.PutUint64(out[at:], e.tail); at > n; {
			e, at = table[e.rest], at-8
			binary.LittleEndian.PutUint64(out[at:], e.tail)
		}
		first := e.tail & 255
		if n += length; source != code {
			out[n] = byte(first)
			n++
		}
		if free < size && previous != noCode {
			p := table[uint16(previous)]
			if used := p.length & 7; used == 0 {
				table[uint16(free)] = entry{first, uint16(previous), p.length + 1}
			} else {
				table[uint16(free)] = entry{p.tail | first<<(8*used), p.rest, p.length + 1}
			}
		}
		previous = code
	}
	u.Bit, u.Previous, u.Count = bit, previous, free-firstFree+1
	return n, stop
}
