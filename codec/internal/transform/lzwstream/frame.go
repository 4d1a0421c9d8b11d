package lzwstream

// maxSubBlock is the most bytes after one of a GIF's length bytes.
const maxSubBlock = 255

// A frame fills a piece with packed codes, and in a GIF with the length bytes among them.
type frame struct {
	dst   []byte // what is left to fill
	drop  int    // packed bytes that come before the piece
	left  int    // bytes before the next length byte
	sizes []byte // the next length bytes. Those after them are as large as can be.
}

// write drops what the piece has no room for.
func (f *frame) write(packed []byte) {
	n := min(f.drop, len(packed))
	for packed, f.drop = packed[n:], f.drop-n; len(packed) > 0 && len(f.dst) > 0; f.dst = f.dst[n:] {
		if f.left > 0 {
			n = copy(f.dst, packed[:min(f.left, len(packed))])
			packed, f.left = packed[n:], f.left-n
			continue
		}
		if f.left = min(maxSubBlock, len(f.dst)-1); len(f.sizes) > 0 {
			f.left, f.sizes = int(f.sizes[0]), f.sizes[1:]
		}
		f.dst[0], n = byte(f.left), 1
	}
}

// finish fills the rest with zeros for codes.
func (f *frame) finish() {
	var zeros [64]byte
	for len(f.dst) > 0 {
		f.write(zeros[:])
	}
}
