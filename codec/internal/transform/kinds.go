package transform

import (
	"cmp"

	"flexz/codec/internal/transform/deflate"
	"flexz/codec/internal/transform/escapes"
	"flexz/codec/internal/transform/jpeg"
	"flexz/codec/internal/transform/lzwstream"
	"flexz/codec/internal/transform/piece"
	"flexz/codec/internal/transform/png"
	"flexz/codec/internal/transform/radix"
	"flexz/codec/internal/transform/utf16"
)

// A kind is the number that says what an entry of the directory stands for.
type kind uint8

// The kinds that are named outside their own rows. Numbers are never reused.
const (
	kindEnd       kind = 0 // of the entries in a text
	kindDeflate   kind = 4
	kindZipHeader kind = 8
	// This kind and those after it make a block Needs.Extended.
	firstExtended kind = 10
)

// A descriptor is all that the framework knows of a kind.
type descriptor struct {
	kind          kind
	name          string
	recompression bool // its streams are sought only with Options.Recompress
	counted       bool // in Result.Streams

	// With recompression a stream may be found by its header, wherever the text has one of these
	// pairs of bytes. header is called at every row's pairs, so it checks its own. It returns
	// where the stream starts, or -1, and how many bytes it searched.
	signatures []string
	header     func(text []byte, at int) (start, searched int)
	blank      piece.Stream // at a stream's first byte. It is cloned, and never read.
	// Or it is found by a probe. In turn, each row whose quick test is passed gets to call find,
	// which returns the stream around text[at], or nil, and its start, at floor or later.
	likely func(src []byte) bool
	find   func(text []byte, floor, at int) (s piece.Stream, start int)
	sparse bool // likely passes on much else, so most probes skip the row
	// leastSize returns the fewest bytes of a piece that pay. vouched is set unless isChance applies.
	leastSize func(p piece.Piece, vouched bool) int
	// isChance is set if the header is short enough to occur by chance. It judges a first
	// piece at the front of src that the wrapper's fields do not confirm.
	isChance func(src []byte, p piece.Piece) bool

	// newRebuilder is called once for each Encoder or Decoder, so its result may keep tables.
	newRebuilder func() rebuilder
	// rebuildFront, if set, returns how many bytes of dst the front of the text settles, or
	// with codesPiece the front of the code.
	rebuildFront func(dst, text, side []byte) int
	// The most bytes of tables, if any, that a stream holds, and that a rebuilder does.
	streamMemory, rebuilderMemory func(textSize int) int64

	sharesText bool // the directory says how much of the text the last piece ended with
	textBySize bool // the directory has the piece's size less the text's, which is small
	// codesPiece is set if the side information is the piece in a code of the transform's own.
	// It then goes to Result.Coded, and a piece may be as long as the text around it.
	codesPiece bool
	// keepsTable is set if its streams are each a piece.Keeper. Each depth of each block then has a new rebuilder.
	keepsTable bool

	// A wrapper is a whole stream of the kind that it wraps, and fields that its text gives.
	// That kind's row reads and rebuilds the stream, and takes any piece without the fields.
	wraps        kind
	fieldsSize   int
	appendFields func(dst, text []byte, size int) []byte
	fieldsFirst  bool // the fields come first, then the entry's lead, then the stream
	hasRecord    bool // the fields end with a record: see zip.go
	// repeatsRecord is set if the entry has no piece, and its fields are an earlier record.
	repeatsRecord bool
}

var descriptors = []descriptor{
	{
		// This is probed before base64, which would take the digits up to the first escape.
		kind: 14, name: "escaped base64", recompression: true, likely: radix.LikelyEscaped, find: escapes.Find, leastSize: radix.LeastSize,
		newRebuilder: stateless(escapes.Rebuild), rebuildFront: escapes.RebuildFront,
	}, {
		kind: 1, name: "base64", likely: radix.LikelyBase64, find: radix.FindBase64, leastSize: radix.LeastSize,
		newRebuilder: stateless(radix.Base64.Rebuild), rebuildFront: radix.Base64.RebuildFront,
	}, {
		kind: 12, name: "ASCII85", recompression: true, likely: radix.LikelyASCII85, find: radix.FindASCII85, leastSize: radix.LeastASCII85,
		signatures: []string{radix.EndOfASCII85}, header: radix.ASCII85Before, blank: radix.BlankASCII85,
		newRebuilder: stateless(radix.ASCII85.Rebuild), rebuildFront: radix.ASCII85.RebuildFront,
	}, {
		kind: 13, name: "hexadecimal", recompression: true, likely: radix.LikelyHex, find: findHex,
		leastSize: radix.LeastSize, newRebuilder: stateless(radix.Hex.Rebuild), rebuildFront: radix.Hex.RebuildFront,
	}, {
		kind: 2, name: "UTF-16", likely: utf16.Likely, find: utf16.Find, sparse: true, leastSize: utf16.LeastSize,
		newRebuilder: stateless(utf16.Rebuild), rebuildFront: utf16.RebuildFront,
	}, {
		kind: 3, name: "PNG", recompression: true, signatures: png.Signatures, header: png.Header, blank: new(png.Stream),
		leastSize: png.LeastSize, newRebuilder: stateless(png.Rebuild), textBySize: true,
	}, {
		kind: kindDeflate, name: "Deflate", recompression: true, counted: true, blank: new(deflate.Stream),
		newRebuilder: func() rebuilder { return new(deflate.Decoder).Rebuild }, leastSize: deflate.LeastSize,
		streamMemory: deflate.StreamMemory, rebuilderMemory: deflate.DecoderMemory, sharesText: true,
	}, {
		kind: 5, name: "zlib", recompression: true, signatures: deflate.ZlibSignatures(), header: deflate.ZlibHeader,
		wraps: kindDeflate, fieldsSize: 4, appendFields: deflate.AppendZlibFields, isChance: deflate.IsChance,
	}, {
		kind: 6, name: "gzip", recompression: true, signatures: []string{deflate.GzipSignature}, header: deflate.GzipHeader,
		wraps: kindDeflate, fieldsSize: 8, appendFields: deflate.AppendGzipFields,
	}, {
		kind: 7, name: "zip", recompression: true, signatures: []string{"PK"}, header: localHeader,
		wraps: kindDeflate, fieldsSize: len(dataDescriptor) + recordSize, appendFields: appendDataDescriptor, hasRecord: true,
	}, {
		kind: kindZipHeader, name: "zip", recompression: true, // found as the row above
		wraps: kindDeflate, fieldsSize: recordSize, appendFields: appendRecord, hasRecord: true, fieldsFirst: true,
	}, {
		kind: 9, name: "zip record", recompression: true, signatures: []string{"PK"}, header: centralHeader,
		fieldsSize: recordSize, repeatsRecord: true,
	}, {
		kind: 10, name: "JPEG", recompression: true, signatures: jpeg.Signatures, header: jpeg.Header, blank: new(jpeg.Stream),
		leastSize: jpeg.LeastSize, newRebuilder: stateless(jpeg.Rebuild), rebuildFront: jpeg.RebuildFront,
		streamMemory: jpeg.StreamMemory, rebuilderMemory: jpeg.WorkspaceMemory, codesPiece: true,
	}, {
		kind: 11, name: "LZW", recompression: true, signatures: lzwstream.Signatures(), header: lzwstream.Header, blank: new(lzwstream.Stream),
		leastSize: lzwstream.LeastSize, newRebuilder: func() rebuilder { return new(lzwstream.Decoder).Rebuild },
		streamMemory: lzwstream.StreamMemory, rebuilderMemory: lzwstream.Memory, keepsTable: true,
	},
}

// A rebuilder fills dst with the piece that has this text and side information, and reports whether they fit.
type rebuilder func(dst, text, side []byte) bool

func stateless(r rebuilder) func() rebuilder { return func() rebuilder { return r } }

// maxKinds is more than any kind.
const maxKinds = 32

// These are derived from descriptors.
var (
	rows           [maxKinds]*descriptor // by kind
	headed, probed []*descriptor
	signatures     [1 << 16]uint8 // 1 for a pair of bytes, read little-endian, that a row lists
)

func init() {
	for i := range descriptors {
		register(&descriptors[i])
	}
}

func register(d *descriptor) {
	rows[d.kind] = d
	for _, pair := range d.signatures {
		signatures[int(pair[0])|int(pair[1])<<8] = 1
	}
	if d.header != nil {
		headed = append(headed, d)
	}
	if d.find != nil {
		probed = append(probed, d)
	}
}

// bare returns the row that reads and rebuilds d's streams.
func (d *descriptor) bare() *descriptor { return cmp.Or(rows[d.wraps], d) }

// rebuildersMemory returns what d's rebuilders hold, for texts of up to textSize.
func (d *descriptor) rebuildersMemory(textSize int) int64 {
	switch {
	case d.rebuilderMemory == nil:
		return 0
	case d.keepsTable:
		return MaxDepth * d.rebuilderMemory(textSize)
	}
	return d.rebuilderMemory(textSize)
}

// rebuilders holds one for each kind that has been met.
type rebuilders struct {
	shared  [maxKinds]rebuilder
	keepers [MaxDepth][maxKinds]rebuilder
}

func (r *rebuilders) of(d *descriptor, depth int) rebuilder {
	d = d.bare()
	held := &r.shared[d.kind]
	if d.keepsTable {
		held = &r.keepers[depth][d.kind]
	}
	if *held == nil {
		*held = d.newRebuilder()
	}
	return *held
}

// startBlock keeps a block from relying on the one before.
func (r *rebuilders) startBlock() { clear(r.keepers[:]) }
