package flz

import (
	"io"

	"flexz/format/flz/internal/salvage"
)

// A Loss is a range of the contents that could not be proved right.
type Loss struct {
	Offset, Length int64
	// Unsure is set where the damage also hides how much is lost, so that later
	// offsets may be off. Length is then a guess, and may be 0.
	Unsure bool
	// Unverified is set where the range is not zeros, but bytes that no checksum proves: the
	// start of a block up to a cut or a blank sector, a block whose repair is a guess, or a
	// copy of either.
	Unverified bool
}

// A Repair is a block that was mended, in its header or in one byte of the rest.
type Repair struct {
	// At is the block's offset in the source.
	At int64
	// IsGuess is set if the block's bytes are stored as they are, so that no second checksum
	// confirms the repair. It is wrong if more than one byte was, and the block is Unverified.
	IsGuess bool
}

// A Recovery is what Recover has to tell. Both lists are in order.
type Recovery struct {
	Losses  []Loss
	Repairs []Repair
}

// Recover writes to dst all that can be restored of the size bytes of damaged archives
// in src. It puts zeros in place of the rest, so that offsets hold. Every byte outside the
// losses is proved right by a checksum. Damage is no error, and neither is a part of src
// that cannot be read. Of the options only Threads, MemoryLimit and the base matter.
//
// It writes 16 GiB at most of zeros whose amount it can only guess. After some 65,000
// losses it lists one for a block at most, and gives up the bytes between them.
func Recover(dst io.Writer, src io.ReaderAt, size int64, options Options) (r Recovery, err error) {
	result, err := recoverFor(salvage.Contents, dst, src, size, options)
	for _, repair := range result.Repairs {
		r.Repairs = append(r.Repairs, Repair(repair))
	}
	for _, l := range result.Losses {
		r.Losses = append(r.Losses, Loss(l))
	}
	return r, err
}

// Guess is Recover for a caller that has checksums of its own. Where Recover gives a block up, Guess
// writes whatever that decodes to, which is right up to the damage. Nothing tells which bytes are right.
func Guess(dst io.Writer, src io.ReaderAt, size int64, options Options) error {
	_, err := recoverFor(salvage.Guesses, dst, src, size, options)
	return err
}

func recoverFor(goal salvage.Goal, dst io.Writer, src io.ReaderAt, size int64, options Options) (salvage.Result, error) {
	if err := options.Validate(); err != nil {
		return salvage.Result{}, err
	}
	return salvage.Run(dst, src, size, goal, options.decoding())
}

// Salvage is Recover for a caller that needs only the losses.
func Salvage(dst io.Writer, src io.ReaderAt, size int64, options Options) (losses []Loss, err error) {
	r, err := Recover(dst, src, size, options)
	return r.Losses, err
}
