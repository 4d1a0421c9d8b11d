// Package fields reads the varints and runs of bytes in payloads. No input makes it
// panic, and no number that it returns passes the caller's limit.
package fields

import (
	"encoding/binary"
	"errors"
	"io"
)

// ErrTooLarge is the failure of a number that passes its limit.
var ErrTooLarge = errors.New("a number is too large")

// A Reader takes fields off the front of Rest. After a field that is missing or too
// large, Failed is set, Rest is empty and every field is zero, so a parser need check
// only at its end.
type Reader struct {
	Rest   []byte
	Failed bool
	// Err is the first failure: io.ErrUnexpectedEOF, ErrTooLarge, or what Fail was given.
	Err error
}

// Fail makes r fail, for a reason of the caller's own.
func (r *Reader) Fail(err error) {
	r.Rest, r.Failed = nil, true
	if r.Err == nil {
		r.Err = err
	}
}

// Byte reads one byte.
func (r *Reader) Byte() byte {
	if len(r.Rest) == 0 {
		r.Fail(io.ErrUnexpectedEOF)
		return 0
	}
	b := r.Rest[0]
	r.Rest = r.Rest[1:]
	return b
}

// Int reads a varint from 0 to most.
func (r *Reader) Int(most int) int { return int(r.Int64(int64(most))) }

// Int64 is Int for limits that an int may not hold.
func (r *Reader) Int64(most int64) int64 {
	value, n := binary.Uvarint(r.Rest)
	if n == 0 {
		r.Fail(io.ErrUnexpectedEOF)
		return 0
	}
	if n < 0 || most < 0 || value > uint64(most) {
		r.Fail(ErrTooLarge)
		return 0
	}
	r.Rest = r.Rest[n:]
	return int64(value)
}

// Bytes reads n bytes. If there are fewer it fails, and returns those.
func (r *Reader) Bytes(n int) []byte {
	taken := r.Rest[:min(n, len(r.Rest))]
	r.Rest = r.Rest[len(taken):]
	if len(taken) < n {
		r.Fail(io.ErrUnexpectedEOF)
	}
	return taken
}

// Section reads a size of up to most, and that many bytes.
func (r *Reader) Section(most int) []byte { return r.Bytes(r.Int(most)) }

// Unzigzag returns the signed number that 0, 1, 2, 3 and so on stand for: 0, -1, 1, -2.
func Unzigzag(v int64) int64 { return v>>1 ^ -(v & 1) }

// AppendInt appends what Reader.Int reads.
func AppendInt(dst []byte, v int) []byte { return binary.AppendUvarint(dst, uint64(v)) }

// AppendSection appends what Reader.Section reads.
func AppendSection(dst, s []byte) []byte { return append(AppendInt(dst, len(s)), s...) }
