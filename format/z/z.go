// Package z reads and writes the .Z files of Unix compress.
//
// The format has no checksum and no end mark, so a damaged or shortened file
// cannot always be told from a whole one. For the same reason zeros that pad a
// file, as tar writes them, are read as more codes, and give zero bytes.
package z

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"

	"flexz/format/codestream"
	"flexz/internal/magic"
	"flexz/internal/stream"
)

// ErrFormat is wrapped by the error for data that has no valid .Z header.
var ErrFormat = errors.New("not a .Z file")

const (
	headerSize   = 3
	blockMode    = 0x80
	reservedBits = 0x60
	bitsMask     = 0x1F
	defaultBits  = 16
)

// Options adjust a Writer. The zero value is ready for use.
type Options struct {
	// Bits is the widest code, from 10 to 16; 0 means 16.
	Bits   int
	Effort codestream.Effort
	// Threads is 0 for one a processor. It does not change the output.
	Threads int
}

var errZero = errors.New("a zero z.Reader or z.Writer needs a Reset")

// A Writer compresses what is written to it. Its first error is final. The zero
// value has the zero Options, and is ready for Reset.
type Writer struct {
	stream *codestream.Writer
	header headed
}

// headed puts a header before the first bytes that are written.
type headed struct {
	dst  io.Writer
	bits byte
	done bool
}

func (h *headed) Write(p []byte) (int, error) {
	if !h.done {
		h.done = true
		if _, err := stream.Write(h.dst, append([]byte(magic.ZStart), blockMode|h.bits)); err != nil {
			return 0, err
		}
	}
	return h.dst.Write(p)
}

// NewWriter returns a writer of one file to dst, which is whole after Close.
func NewWriter(dst io.Writer, options Options) (*Writer, error) {
	bits := cmp.Or(options.Bits, defaultBits)
	if bits < 10 || bits > 16 {
		return nil, fmt.Errorf("a .Z file is written with 10 to 16 bits, not %d", bits)
	}
	w := &Writer{header: headed{dst: dst, bits: byte(bits)}}
	var err error
	w.stream, err = codestream.NewWriter(&w.header, codestream.Z(bits), codestream.Options{Effort: options.Effort, Threads: options.Threads})
	if err != nil {
		return nil, err
	}
	return w, nil
}

// Write implements io.Writer.
func (w *Writer) Write(p []byte) (int, error) {
	if w.stream == nil {
		return 0, errZero
	}
	return w.stream.Write(p)
}

// Close writes the rest of the file. It leaves dst open, and may be called again.
func (w *Writer) Close() error {
	if w.stream == nil {
		return errZero
	}
	return w.stream.Close()
}

// Progress returns about how many of the bytes written have been compressed. Any
// goroutine may call it.
func (w *Writer) Progress() int64 {
	if w.stream == nil {
		return 0
	}
	return w.stream.Progress()
}

// Reset drops any unfinished file and starts a new one on dst.
func (w *Writer) Reset(dst io.Writer) {
	if w.stream == nil {
		fresh, _ := NewWriter(dst, Options{}) // which are valid
		*w = *fresh
	}
	w.header.dst, w.header.done = dst, false
	w.stream.Reset(&w.header)
}

// A Reader decompresses a file, in block mode or the older one. Its first error
// is final. The zero value is ready for Reset.
type Reader struct {
	stream *codestream.Reader
	bits   int
	flags  byte
	err    error // from the header
}

// NewReader reads the header from src and returns a reader of the contents.
func NewReader(src io.Reader) (*Reader, error) {
	r := new(Reader)
	if err := r.Reset(src); err != nil {
		return nil, err
	}
	return r, nil
}

// Reset starts again on src, and reads its header.
func (r *Reader) Reset(src io.Reader) error {
	r.err = r.readHeader(src)
	return r.err
}

func (r *Reader) readHeader(src io.Reader) error {
	head := make([]byte, magic.Longest)
	n, err := stream.Fill(src, head[:headerSize])
	switch {
	case err != nil && !stream.Ended(err):
		return err
	case !bytes.HasPrefix([]byte(magic.ZStart), head[:min(n, len(magic.ZStart))]):
		more, _ := stream.Fill(src, head[n:]) // only to name the format
		return fmt.Errorf("%w: %s", ErrFormat, magic.Describe(head[:n+more]))
	case n < headerSize:
		return fmt.Errorf("%w: offset %d: the .Z header is cut short", io.ErrUnexpectedEOF, n)
	}
	r.bits, r.flags = int(head[2]&bitsMask), head[2]&reservedBits
	dialect := codestream.OldZ(r.bits)
	if head[2]&blockMode != 0 {
		dialect = codestream.Z(r.bits)
	}
	if r.stream, err = codestream.NewReader(src, dialect); err != nil {
		return fmt.Errorf("%w: offset 2: %w", ErrFormat, err)
	}
	return nil
}

// Bits returns the widest code that the header allows.
func (r *Reader) Bits() int { return r.bits }

// UnknownFlags returns the header's reserved bits. They are 0 in the files of every
// known writer, and do not affect the reading.
func (r *Reader) UnknownFlags() byte { return r.flags }

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if r.stream == nil && r.err == nil {
		return 0, errZero
	}
	if r.err != nil {
		return 0, r.err
	}
	n, err := r.stream.Read(p)
	switch {
	case err == nil || stream.Ended(err):
	case r.bits == 9:
		err = fmt.Errorf("after the 3-byte .Z header: %w (compress -b9 often writes files that no decoder can read)", err)
	default:
		err = fmt.Errorf("after the 3-byte .Z header: %w", err)
	}
	return n, err
}

// Optimize returns a .Z file with the same contents as file: a smaller one that
// it has decoded and compared, or else file itself. If options.Bits is 0 the
// width stays as it was, except that 9 becomes 10.
func Optimize(file []byte, options Options) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	options.Bits = cmp.Or(options.Bits, max(r.bits, 10))
	var out bytes.Buffer
	w, err := NewWriter(&out, options)
	if err != nil {
		return nil, err
	}
	before, after := sha256.New(), sha256.New()
	if _, err := io.Copy(io.MultiWriter(w, before), r); err != nil {
		return nil, err
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	if out.Len() >= len(file) {
		return file, nil
	}
	if err = r.Reset(bytes.NewReader(out.Bytes())); err == nil {
		_, err = io.Copy(after, r)
	}
	if err != nil || !bytes.Equal(before.Sum(nil), after.Sum(nil)) {
		return nil, errors.Join(errors.New("the new encoding does not decode to the same bytes"), err)
	}
	return out.Bytes(), nil
}
