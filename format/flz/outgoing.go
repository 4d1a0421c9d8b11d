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
	recipe        codec.Recipe
	tables        *store.Tables
	text, payload []byte

	// What follows the header:
	linkBytes, body []byte
	recompressed    int
	err             error
}

// encode is a worker's part. It completes the header, but for the index.
func (b *outgoing) encode(int) {
	b.linkBytes, b.body, b.recompressed, b.err = b.linkBytes[:0], b.text, 0, nil
	recipe, streams := b.tables.Follow(b.text, b.recipe)
	if b.header.Window > 0 {
		b.link = b.link.Sparing(streams, len(b.text))
		b.body = b.link.Gather(b.text)
		b.link.FreshSum = container.Checksum(b.body)
		b.linkBytes = b.link.Append(b.linkBytes)
	}
	if len(b.body) > 0 {
		b.header.Method, b.payload, b.err = b.tables.Encode(b.payload, b.body, recipe)
		b.recompressed = b.tables.Recompressed
	}
	if b.header.Method != (codec.Method{}) {
		b.body = b.payload
	}
	b.header.PayloadSize, b.header.PayloadSum = uint32(len(b.linkBytes)+len(b.body)), container.Checksum(b.linkBytes, b.body)
}
