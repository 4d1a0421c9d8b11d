package transform

import (
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"

	"flexz/codec/internal/transform/base64"
	"flexz/codec/internal/transform/deflate"
	"flexz/codec/internal/transform/png"
	"flexz/codec/internal/transform/utf16"
)

// A kind says what an entry of the directory stands for.
type kind uint8

const (
	kindEnd kind = iota // of the entries in a text
	kindBase64
	kindUTF16
	kindPNG
	kindDeflate
	// A whole Deflate stream, with the fields of its wrapper that its text gives.
	kindZlib
	kindGzip
	kindZipDescriptor
	kindZipHeader
	// The same fields as an earlier zip entry, again in the central directory.
	kindZipRecord
	kinds
)

func (k kind) isDeflate() bool { return kindDeflate <= k && k <= kindZipHeader }

// needsRecompression is true of the kinds that Options.Deflate turns on.
func (k kind) needsRecompression() bool { return k >= kindPNG }

func (k kind) isZip() bool { return k == kindZipDescriptor || k == kindZipHeader }

// rebuild fills dst with a piece of this kind, less its wrapper's fields.
func (k kind) rebuild(d *deflate.Decoder, dst, text, recipe []byte) error {
	switch k {
	case kindBase64:
		return base64.Rebuild(dst, text, recipe)
	case kindUTF16:
		return utf16.Rebuild(dst, text, recipe)
	case kindPNG:
		return png.Rebuild(dst, text, recipe)
	}
	return d.Rebuild(dst, text, recipe)
}

// rebuildFront returns how many bytes of dst it could fill from the front of the text.
func (k kind) rebuildFront(dst, text, recipe []byte) int {
	switch k {
	case kindBase64:
		return base64.RebuildFront(dst, text, recipe)
	case kindUTF16:
		return utf16.RebuildFront(dst, text, recipe)
	}
	return 0
}

// A record is a zip entry's CRC, compressed size and size, as its headers have them.
type record [recordSize]byte

const (
	recordSize          = 12
	descriptorSignature = "PK\x07\x08"
	maxFields           = len(descriptorSignature) + recordSize
)

// trailerSize is how many bytes after the stream an entry of each kind stands for.
var trailerSize = [kinds]int{kindZlib: 4, kindGzip: 8, kindZipDescriptor: maxFields}

// appendFields appends the fields that a wrapper has for a stream of size bytes.
// A zip entry's end with its record.
func (k kind) appendFields(dst, text []byte, size int) []byte {
	switch k {
	case kindZlib:
		return binary.BigEndian.AppendUint32(dst, adler32.Checksum(text))
	case kindGzip:
		dst = binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(text))
		return binary.LittleEndian.AppendUint32(dst, uint32(len(text)))
	case kindZipDescriptor:
		return kindZipHeader.appendFields(append(dst, descriptorSignature...), text, size)
	case kindZipHeader:
		dst = binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(text))
		dst = binary.LittleEndian.AppendUint32(dst, uint32(size))
		return binary.LittleEndian.AppendUint32(dst, uint32(len(text)))
	}
	return dst
}
