package far

import (
	"cmp"
	"fmt"
	"io"

	"flexz/format/flz/internal/container"
	"flexz/internal/stream"
	"flexz/internal/xxh64"
)

// A Base is the file that a patch copies from. It is never held whole. Nil is no base.
// A Base belongs to one goroutine.
type Base struct {
	src    io.ReaderAt
	record container.BaseRecord // whose Checksum is valid once summed is set
	summed bool
}

// NewBase returns the base with the size bytes of src, or nil if src is.
func NewBase(src io.ReaderAt, size int64, name string) *Base {
	if src == nil {
		return nil
	}
	return &Base{src: src, record: container.BaseRecord{Name: name, Size: size}}
}

// Size returns the base's bytes.
func (b *Base) Size() int64 {
	if b == nil {
		return 0
	}
	return b.record.Size
}

// read fills dst from an offset, which is negative. Bytes before the base are zeros.
func (b *Base) read(dst []byte, offset int64) error {
	if b == nil {
		return fmt.Errorf("%w: it is a patch, and the record of its base is lost", container.ErrBase)
	}
	before := min(max(-offset-b.Size(), 0), int64(len(dst)))
	clear(dst[:before])
	dst, offset = dst[before:], offset+before+b.Size()
	if len(dst) == 0 {
		return nil
	}
	n, err := b.src.ReadAt(dst, offset)
	switch {
	case n == len(dst):
		return nil
	case stream.Ended(err):
		return fmt.Errorf("the base ends before its %d bytes", b.Size())
	}
	return fmt.Errorf("reading the base: %w", cmp.Or(err, io.ErrNoProgress))
}

// sum reads the base through, and shows each part to visit.
func (b *Base) sum(visit func(part []byte, offset int64)) error {
	digest, buffer := xxh64.New(), make([]byte, min(b.Size(), 64<<10))
	for offset := -b.Size(); offset < 0; offset += int64(len(buffer)) {
		part := buffer[:min(int64(len(buffer)), -offset)]
		if err := b.read(part, offset); err != nil {
			return err
		}
		_, _ = digest.Write(part) // which never fails
		visit(part, offset)
	}
	b.record.Checksum, b.summed = digest.Sum64(), true
	return nil
}

// Record returns what tells the base from any other. Only the first call reads it.
func (b *Base) Record() (container.BaseRecord, error) {
	var err error
	if !b.summed {
		err = b.sum(func([]byte, int64) {})
	}
	return b.record, err
}

// Check returns an error unless b is the base that a patch has recorded.
func (b *Base) Check(want container.BaseRecord) error {
	if b == nil {
		return fmt.Errorf("%w: it is a patch from %v", container.ErrBase, want)
	}
	if b.Size() != want.Size {
		return fmt.Errorf("%w: it is a patch from %v, and the base given has another size", container.ErrBase, want)
	}
	got, err := b.Record()
	if err == nil && got.Checksum != want.Checksum {
		err = fmt.Errorf("%w: it is a patch from %v, and the base given has another checksum", container.ErrBase, want)
	}
	return err
}

// BaseMark is Mark for a base.
func BaseMark(r container.BaseRecord) uint32 { return uint32(r.Checksum) }
