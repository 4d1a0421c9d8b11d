// Package magic knows common file formats by their first bytes.
package magic

import "bytes"

// Longest is how many bytes Name needs at most.
const Longest = 6

// Names of the formats that flexz reads.
const (
	FLZ = "a .flz archive"
	Z   = "compress (.Z) data"
	GIF = "a GIF image"
)

// The first bytes of the formats that flexz writes.
const (
	FLZStart = "\xF1FLZ"
	ZStart   = "\x1F\x9D"
)

var formats = []struct{ start, name string }{
	{FLZStart, FLZ}, {ZStart, Z}, {"GIF87a", GIF}, {"GIF89a", GIF},
	{"\x1F\x8B", "gzip data"}, {"\xFD7zXZ\x00", "xz data"}, {"BZh", "bzip2 data"},
	{"\x28\xB5\x2F\xFD", "zstd data"}, {"\x04\x22\x4D\x18", "lz4 data"}, {"LZIP", "lzip data"},
	{"PK\x03\x04", "a zip archive"}, {"7z\xBC\xAF\x27\x1C", "a 7-Zip archive"},
	{"\x89PNG", "a PNG image"}, {"\xFF\xD8\xFF", "a JPEG image"}, {"%PDF", "a PDF document"},
	{"II*\x00", "a TIFF image"}, {"MM\x00*", "a TIFF image"},
}

// Name says what data that starts with head is, or returns "".
func Name(head []byte) string {
	for _, f := range formats {
		if bytes.HasPrefix(head, []byte(f.start)) {
			return f.name
		}
	}
	return ""
}

// Describe is Name as a remark for an error message.
func Describe(head []byte) string {
	if name := Name(head); name != "" {
		return "it is " + name
	}
	return "its first bytes are of no known format"
}
