package container

import (
	"encoding/binary"
	"errors"
	"fmt"

	"flexz/internal/display"
	"flexz/internal/fields"
)

// LongestBaseName is in bytes.
const LongestBaseName = 1 << 10

// LargestBaseRecord is in bytes too.
const LargestBaseRecord = 8 + binary.MaxVarintLen64 + LongestBaseName

// A BaseRecord says which file an archive is a patch from. It is the text of a block of kind Base.
type BaseRecord struct {
	Name string
	Size int64
	// Checksum is XXH64. A CRC would miss any change to a record that ends in a CRC of its own.
	Checksum uint64
}

// Append appends the record.
func (r BaseRecord) Append(dst []byte) []byte {
	return append(binary.AppendUvarint(order.AppendUint64(dst, r.Checksum), uint64(r.Size)), r.Name...)
}

// ParseBaseRecord reads the text of b.
func (b Block) ParseBaseRecord(text []byte) (BaseRecord, error) {
	in := fields.Reader{Rest: text}
	checksum, size := in.Bytes(8), in.Int64(1<<61)
	if in.Failed || Checksum(text) != b.PayloadSum {
		return BaseRecord{}, b.Damaged(errors.New("the record of the base is not valid"))
	}
	return BaseRecord{string(in.Rest), size, order.Uint64(checksum)}, nil
}

func (r BaseRecord) String() string {
	name := "a file"
	if r.Name != "" {
		name = display.Name(r.Name)
	}
	return fmt.Sprintf("%s (%s bytes, XXH64 %016x)", name, display.Count(r.Size), r.Checksum)
}

// ReadBaseRecord is for a block of kind Base that Next has just returned.
func (s *Scanner) ReadBaseRecord() (BaseRecord, error) {
	payload := make([]byte, s.Last.PayloadSize)
	if err := s.ReadPayload(payload); err != nil {
		return BaseRecord{}, err
	}
	return s.Last.ParseBaseRecord(payload)
}
