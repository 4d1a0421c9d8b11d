package transform

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
)

// A record is a zip entry's CRC, compressed size and size. It lies in the entry's local header,
// or in a data descriptor after its stream, and again in the central directory.
type record [recordSize]byte

const (
	recordSize     = 12
	maxRecords     = 1 << 16 // that one text remembers
	dataDescriptor = "PK\x07\x08"

	// Offsets in a local header and a central one. The lengths are of the name and the extra field.
	localMethod, localRecord, localLengths, localSize = 8, 14, 26, 30
	centralRecord                                     = 16
	zipDeflate                                        = 8 // a method
)

func appendRecord(dst, text []byte, size int) []byte {
	dst = binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(text))
	dst = binary.LittleEndian.AppendUint32(dst, uint32(size))
	return binary.LittleEndian.AppendUint32(dst, uint32(len(text)))
}

func appendDataDescriptor(dst, text []byte, size int) []byte {
	return appendRecord(append(dst, dataDescriptor...), text, size)
}

// localHeader returns where the entry's stream starts. A stream ends itself, so the sizes
// do not matter, nor whether they are in zip64 or come after it.
func localHeader(text []byte, at int) (start, searched int) {
	field := func(offset int) int { return int(binary.LittleEndian.Uint16(text[at+offset:])) }
	if len(text)-at < localSize || string(text[at:at+4]) != "PK\x03\x04" || field(localMethod) != zipDeflate {
		return -1, 0
	}
	return at + localSize + field(localLengths) + field(localLengths+2), 0
}

// centralHeader returns where the header's record starts.
func centralHeader(text []byte, at int) (start, searched int) {
	if len(text)-at < localSize || string(text[at:at+4]) != "PK\x01\x02" {
		return -1, 0
	}
	return at + centralRecord, 0
}

// inLocalHeader changes ent to the kind whose record comes first, if found's header has
// the record that fields end with.
func (ent *entry) inLocalHeader(text []byte, found candidate, fields []byte) {
	if at := found.header + localRecord; bytes.HasPrefix(text[at:], fields[len(fields)-recordSize:]) {
		ent.row, ent.lead = rows[kindZipHeader], found.start-at-recordSize
	}
}

// A zipIndex is the records of the zip entries that were recorded in one text, which
// its central directories repeat.
type zipIndex struct {
	records  []record
	latest   map[record]int
	expected int // the index after the last that was repeated
}

func (z *zipIndex) reset() { *z = zipIndex{records: z.records[:0]} }

func (z *zipIndex) add(r record) {
	if len(z.records) == maxRecords {
		return
	}
	if z.latest == nil {
		z.latest = map[record]int{}
	}
	z.latest[r] = len(z.records)
	z.records = append(z.records, r)
}

func (z *zipIndex) find(r record) (index int, known bool) {
	if z.expected < len(z.records) && z.records[z.expected] == r {
		return z.expected, true
	}
	index, known = z.latest[r]
	return index, known
}

// takeRecord records the fields of a central header, if they are those of an entry that was recorded.
func (e *Encoder) takeRecord(c *cursor, found candidate) {
	zip, end := &e.layers[c.depth].zip, found.start+recordSize
	index, known := zip.find(record(c.text[found.start:]))
	if !known || !e.hasRoom(0) || !e.allowance.expand(0) {
		return
	}
	e.directory.add(entry{row: found.row, gap: found.start - c.written, skip: index - zip.expected}, len(c.text)-c.written)
	e.writeFlat(c, found.start)
	c.written, c.pos, zip.expected = end, end, index+1
}
