package flz

import (
	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/format/flz/internal/store"
)

// outgoing is one of a Writer's blocks, with buffers that a later block reuses.
type outgoing struct {
	offset        int64 // in the contents
	inSeries      bool  // as an archive of its own
	header        container.Header
	link          far.Link
	block         codec.Block
	tables        *store.Tables
	text, payload []byte

	// What follows the header:
	linkBytes, body []byte
	recompressed    int
	err             error
}

// encode is a worker's part. It completes the header, but for the index.
func (b *outgoing) encode(int) {
	b.header.Method, b.payload, b.err = b.tables.EncodeBlock(b.payload, b.text, b.block, b.takeOutCopies)
	b.recompressed = b.tables.Recompressed
	if b.header.Method != (codec.Method{}) {
		b.body = b.payload
	}
	b.header.PayloadSize, b.header.PayloadSum = uint32(len(b.linkBytes)+len(b.body)), container.Checksum(b.linkBytes, b.body)
}

// takeOutCopies settles the link, which spares the streams, and returns the inner text.
func (b *outgoing) takeOutCopies(streams []codec.Span) []byte {
	b.linkBytes, b.body = b.linkBytes[:0], b.text
	if b.header.Window > 0 {
		b.link.Spare(streams)
		b.linkBytes, b.body = b.link.Pack(b.linkBytes, b.text)
	}
	return b.body
}
