// Package fields reads the varints and byte strings of recipes and directories.
// No input makes it panic, and no number that it returns passes the caller's limit.
package fields

import "encoding/binary"

// A Reader takes fields off the front of Rest. After a field that is missing or too
// large, Failed is set, Rest is empty, and every field is zero.
type Reader struct {
	Rest   []byte
	Failed bool
}

// Int reads a varint from 0 to most.
func (r *Reader) Int(most int) int {
	if most < 0 {
		r.fail()
	}
	return int(r.Uint(uint64(most)))
}

// Uint is Int for limits that an int may not hold.
func (r *Reader) Uint(most uint64) uint64 {
	v, n := binary.Uvarint(r.Rest)
	if n <= 0 || v > most {
		r.fail()
		return 0
	}
	r.Rest = r.Rest[n:]
	return v
}

// Bytes reads n bytes.
func (r *Reader) Bytes(n int) []byte {
	if n > len(r.Rest) {
		r.fail()
		return nil
	}
	taken := r.Rest[:n]
	r.Rest = r.Rest[n:]
	return taken
}

// String reads a length of up to most, and that many bytes.
func (r *Reader) String(most int) []byte { return r.Bytes(r.Int(most)) }

func (r *Reader) fail() { r.Rest, r.Failed = nil, true }

// AppendInt appends what Reader.Int reads.
func AppendInt(dst []byte, v int) []byte { return binary.AppendUvarint(dst, uint64(v)) }

// AppendString appends what Reader.String reads.
func AppendString(dst, s []byte) []byte { return append(AppendInt(dst, len(s)), s...) }
