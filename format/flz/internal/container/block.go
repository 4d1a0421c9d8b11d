package container

import "fmt"

// A Block is a header, and what its place in the stream adds to that.
type Block struct {
	Header
	At int64 // of the header in the stream
	// Offset is where its text lies in its archive's contents. It may copy from
	// the blocks since LinkedFrom, which have the same window.
	Offset, LinkedFrom int64
	// InPatch is set in an archive that has a block of kind Base.
	InPatch bool
}

// Next returns the block that follows b in its archive, after gap bytes of text that
// are lost. The zero Block stands before the first.
func (b Block) Next(h Header, at, gap int64) Block {
	next := Block{h, at, b.End() + gap, b.LinkedFrom, b.InPatch || h.Kind == Base}
	if h.Window != b.Window {
		next.LinkedFrom = b.End()
	}
	return next
}

// End returns the offset after b's text.
func (b Block) End() int64 { return b.Offset + b.ContentSize() }

// PayloadAt returns where b's payload starts in the stream.
func (b Block) PayloadAt() int64 { return b.At + HeaderSize }

// CheckMethod reports a method that this release cannot decode.
func (b Block) CheckMethod() error {
	if err := b.Method.Validate(int(b.TextSize)); err != nil {
		return Fault(b.At, ErrUnsupported, err.Error())
	}
	return nil
}

// Damaged returns the fault of a block whose payload is wrong.
func (b Block) Damaged(cause error) error {
	return Fault(b.At, ErrCorrupt, fmt.Sprintf("block %d: %v", b.Index, cause))
}
