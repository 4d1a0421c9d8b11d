package codestream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"flexz/internal/lzwcode"
	"flexz/internal/stream"
)

// ErrCorrupt is wrapped by the error for a code that cannot be. These streams
// have no checksum, so other damage goes unnoticed.
var ErrCorrupt = errors.New("damaged LZW stream")

const (
	inputSize  = 1 << 16
	outputSize = 1 << 16
)

// A Reader decodes a stream. It hands out all the bytes before an error first,
// so a caller that knows the size can use io.ReadFull and need not mind a
// missing end code. Its first error is final.
type Reader struct {
	dialect     lzwcode.Dialect
	src         io.Reader
	srcErr, err error

	codes      lzwcode.Unpacker
	dropped    int64 // bytes that came before codes.In
	out, ready []byte
}

// NewReader returns a reader of src. It may read past the end code.
func NewReader(src io.Reader, dialect Dialect) (*Reader, error) {
	if err := validate(dialect.rules); err != nil {
		return nil, err
	}
	r := &Reader{dialect: dialect.rules, codes: lzwcode.Unpacker{In: make([]byte, 0, inputSize+8)}}
	r.Reset(src)
	r.out = make([]byte, outputSize+r.codes.Slack())
	return r, nil
}

// Reset starts again on src, keeping the dialect and the memory.
func (r *Reader) Reset(src io.Reader) {
	*r = Reader{dialect: r.dialect, src: src, codes: r.codes, out: r.out}
	r.codes.Start(r.dialect)
}

// Offset returns how many bytes of the stream have been decoded.
func (r *Reader) Offset() int64 { return r.dropped + int64(min((r.codes.Bit+7)/8, len(r.codes.In))) }

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if r.out == nil {
		return 0, errZero
	}
	for len(r.ready) == 0 && r.err == nil {
		r.err = r.decode()
	}
	n := copy(p, r.ready)
	if r.ready = r.ready[n:]; len(r.ready) > 0 {
		return n, nil
	}
	return n, r.err
}

// refill reads until there is a code, or no more to be had.
func (r *Reader) refill() {
	u := &r.codes
	r.dropped += int64(u.DropUsed())
	n, err := stream.AtLeast(r.src, u.In[len(u.In):inputSize], max((u.Bit+u.Dialect.Width(u.Count)+7)/8-len(u.In), 1))
	u.In, r.srcErr = u.In[:len(u.In)+n], err
	if r.dropped == 0 && u.Dialect.Family == lzwcode.TIFF && len(u.In) >= 2 && u.In[0] == 0 && u.In[1]&1 == 1 {
		u.Dialect = GIF(8).rules // old TIFF has the same rules
	}
}

// decode fills r.ready from codes of one width.
func (r *Reader) decode() error {
	n, stop := r.codes.Unpack(r.out, math.MaxInt)
	switch r.ready = r.out[:n]; {
	case stop == lzwcode.Starved && r.srcErr != nil:
		return r.ended()
	case stop == lzwcode.Starved:
		r.refill()
	case stop == lzwcode.Ended:
		return io.EOF
	case stop == lzwcode.Invalid:
		return fmt.Errorf("%w: offset %d: code %d is not in the table", ErrCorrupt, r.Offset()-1, r.codes.Previous)
	}
	return nil
}

func (r *Reader) ended() error {
	u := &r.codes
	spare, cause := 8*len(u.In)-u.Bit, "before its end code"
	switch {
	case !stream.Ended(r.srcErr):
		return r.srcErr
	case !r.dialect.IsZ():
	case spare >= 8 && u.In[len(u.In)-1] != 0: // zeros are padding, as tar writes it
		cause = "inside a code"
	case spare < 0 && u.Count == 0:
		cause = "after a clear code"
	default:
		return io.EOF
	}
	return fmt.Errorf("%w: offset %d: the stream is cut short %s", io.ErrUnexpectedEOF, r.dropped+int64(len(u.In)), cause)
}

// Decode appends the contents of the stream in src to dst. With an error it still
// appends all that came before. The contents can be thousands of times as large
// as src, so use a Reader and io.LimitReader on data that is not trusted.
func Decode(dst, src []byte, dialect Dialect) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(src), dialect)
	if err != nil {
		return dst, err
	}
	out := bytes.NewBuffer(dst)
	_, err = out.ReadFrom(r)
	return out.Bytes(), err
}
