package flz

import (
	"io"

	"flexz/format/flz/internal/salvage"
)

// A Loss is a range of the contents that Salvage could not prove right.
type Loss struct {
	Offset, Length int64
	// Unsure is set where the damage also hides how much is lost, so that later
	// offsets may be off. Length is then a guess, and may be 0.
	Unsure bool
	// Unverified is set where the range is not zeros, but the start of a block that
	// is cut short. It is right if the cut is the only damage, but no checksum says so.
	Unverified bool
}

// Salvage writes to dst all that can be proved right of the size bytes of damaged
// archives in src. It puts zeros in place of the rest, so that offsets hold, and
// returns those ranges in order. Damage is no error, and neither is a part of src
// that cannot be read. Of the options only Threads and MemoryLimit matter.
//
// It writes 16 GiB at most of zeros whose amount it can only guess. After some 65,000
// losses it lists one for a block at most, and gives up the bytes between them.
func Salvage(dst io.Writer, src io.ReaderAt, size int64, options Options) (losses []Loss, err error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	found, err := salvage.Run(dst, src, size, options.decoding())
	for _, l := range found {
		losses = append(losses, Loss(l))
	}
	return losses, err
}
