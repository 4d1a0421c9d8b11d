package folder

import (
	"archive/tar"
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"flexz/format/flz"
	"flexz/internal/fields"
	"flexz/internal/prefix"
	"flexz/internal/stream"
)

// The members of an index come in groups, each with a column for each kind of field. Columns
// compress better than rows, and groups are read in bounded memory.
const (
	namesColumn = iota
	attributesColumn
	timesColumn
	sizesColumn
	checksumsColumn
	columns

	fullColumn    = 256 << 10
	longestColumn = 4 << 20
	farthest      = 1 << 61 // of offsets and sizes
)

// An indexWriter holds the index until the contents end.
type indexWriter struct {
	groups  [][]byte
	columns [columns][]byte
	last    Member
}

func (x *indexWriter) add(m Member) {
	c, shared := &x.columns, prefix.Common([]byte(x.last.Name), []byte(m.Name))
	c[namesColumn] = append(append(fields.AppendInt(c[namesColumn], shared), m.Name[shared:]...), 0)
	if m.Type == tar.TypeLink || m.Type == tar.TypeSymlink {
		c[namesColumn] = append(append(c[namesColumn], m.Link...), 0)
	}
	a := append(c[attributesColumn], m.Type)
	for _, number := range [...]int64{m.Mode, int64(m.UID), int64(m.GID), (m.DataOffset - m.Offset) / recordSize} {
		a = binary.AppendVarint(a, number)
	}
	c[attributesColumn] = append(append(append(append(a, m.User...), 0), m.Group...), 0)
	c[timesColumn] = binary.AppendVarint(binary.AppendVarint(c[timesColumn], m.Modified.Unix()-x.last.Modified.Unix()), int64(m.Modified.Nanosecond()-x.last.Modified.Nanosecond()))
	if m.Type == tar.TypeReg {
		c[sizesColumn] = binary.AppendUvarint(c[sizesColumn], uint64(m.Size))
		c[checksumsColumn] = binary.LittleEndian.AppendUint32(c[checksumsColumn], m.checksum)
	}
	if x.last = m; max(len(c[namesColumn]), len(c[attributesColumn])) >= fullColumn {
		x.endGroup()
	}
}

func (x *indexWriter) endGroup() {
	var group []byte
	for i, column := range x.columns {
		group, x.columns[i] = fields.AppendSection(group, column), column[:0]
	}
	x.groups = append(x.groups, group)
}

// writeTo ends the index of a tar file of size bytes.
func (x *indexWriter) writeTo(dst io.Writer, size int64) error {
	if len(x.columns[namesColumn]) > 0 {
		x.endGroup()
	}
	x.endGroup() // an empty one
	_, err := dst.Write(binary.AppendUvarint(nil, uint64(size)))
	for i := 0; i < len(x.groups) && err == nil; i++ {
		_, err = dst.Write(x.groups[i])
	}
	return err
}

// beforeFirst is what the first member is counted from.
var beforeFirst = Member{Attributes: Attributes{Modified: time.Unix(0, 0)}}

var errIndex = fmt.Errorf("%w: the index is not valid", flz.ErrCorrupt)

type indexReader struct {
	src *bufio.Reader
	// size is that of the tar file.
	size    int64
	buffers [columns][]byte
	columns [columns]fields.Reader
	last    Member
}

func newIndexReader(src io.Reader) (*indexReader, error) {
	x := &indexReader{src: bufio.NewReader(src), last: beforeFirst}
	size, err := x.readNumber(farthest)
	x.size = int64(size)
	return x, err
}

func (x *indexReader) readNumber(most uint64) (uint64, error) {
	head, err := x.src.Peek(binary.MaxVarintLen64)
	if number, n := binary.Uvarint(head); n > 0 && number <= most {
		_, _ = x.src.Discard(n) // which Peek has read
		return number, nil
	}
	return 0, asIndexError(err)
}

func asIndexError(err error) error {
	if err == nil || stream.Ended(err) {
		return errIndex
	}
	return err
}

func (x *indexReader) readGroup() error {
	for i := range x.columns {
		size, err := x.readNumber(longestColumn)
		if err != nil {
			return err
		} else if len(x.columns[i].Rest) > 0 {
			return errIndex
		}
		x.buffers[i] = append(x.buffers[i][:0], make([]byte, size)...)
		if n, err := stream.Fill(x.src, x.buffers[i]); n < len(x.buffers[i]) {
			return asIndexError(err)
		}
		x.columns[i].Rest = x.buffers[i]
	}
	return nil
}

// members yields them all, and then any fault.
func (x *indexReader) members(yield func(Member, error) bool) {
	for {
		m, err := x.next()
		if stream.Ended(err) || !yield(m, err) || err != nil {
			return
		}
	}
}

// next returns io.EOF after the last member.
func (x *indexReader) next() (m Member, err error) {
	names, attributes, times := &x.columns[namesColumn], &x.columns[attributesColumn], &x.columns[timesColumn]
	if len(names.Rest) == 0 {
		if err := x.readGroup(); err != nil {
			return m, err
		} else if len(names.Rest) == 0 {
			return m, x.checkEnd()
		}
	}
	shared := x.last.Name[:names.Int(len(x.last.Name))]
	m.Name, m.Type = shared+string(terminated(names)), attributes.Byte()
	if m.Type == tar.TypeLink || m.Type == tar.TypeSymlink {
		m.Link = string(terminated(names))
	}
	m.Mode, m.UID, m.GID = signed(attributes), int(signed(attributes)), int(signed(attributes))
	records := signed(attributes)
	m.User, m.Group = string(terminated(attributes)), string(terminated(attributes))
	m.Modified = time.Unix(x.last.Modified.Unix()+signed(times), int64(x.last.Modified.Nanosecond())+signed(times))
	if m.Type == tar.TypeReg {
		m.Size = x.columns[sizesColumn].Int64(farthest)
		if sum := x.columns[checksumsColumn].Bytes(4); len(sum) == 4 {
			m.checksum = binary.LittleEndian.Uint32(sum)
		}
	}
	m.Offset = padded(x.last.End())
	m.DataOffset = m.Offset + records*recordSize
	// A name must fit its headers, or a short index could stand for any amount of them.
	valid := 0 < records && records <= longestColumn && m.End() <= x.size && int64(len(m.Name)) < records*recordSize && len(m.Name) <= longestColumn
	for i := range x.columns {
		valid = valid && !x.columns[i].Failed
	}
	if x.last = m; !valid {
		return m, errIndex
	}
	return m, nil
}

// checkEnd returns io.EOF if nothing is missing from the index. A lost group would leave more than the tar file's end.
func (x *indexReader) checkEnd() error {
	if x.size != padded(x.last.End())+2*recordSize || slices.ContainsFunc(x.columns[:], func(c fields.Reader) bool { return len(c.Rest) > 0 }) {
		return errIndex
	}
	if _, err := x.src.Peek(1); !stream.Ended(err) {
		return asIndexError(err)
	}
	return io.EOF
}

// terminated reads the bytes up to a zero.
func terminated(in *fields.Reader) []byte {
	text, rest, found := bytes.Cut(in.Rest, []byte{0})
	if in.Rest = rest; !found {
		in.Fail(io.ErrUnexpectedEOF)
	}
	return text
}

// signed reads what binary.AppendVarint writes.
func signed(in *fields.Reader) int64 { return fields.Unzigzag(in.Int64(math.MaxInt64)) }
