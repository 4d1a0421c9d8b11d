// Package decode turns blocks into text on several threads, for a whole stream or
// for ranges of it.
//
// A linked block is copies from earlier blocks, and fresh bytes between the copies. Workers
// decode only the fresh bytes, so no worker waits for another. far.Link.Resolve makes the
// copies afterwards. No byte is handed out before a checksum holds.
package decode

import (
	"cmp"
	"errors"
	"io"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/format/flz/internal/store"
	"flexz/internal/stream"
)

// ErrTextSum is the cause of a fault that only the decoded bytes show.
var ErrTextSum = errors.New("the decoded bytes fail their checksum")

// A Job is one block that is being decoded, and the memory that it has borrowed.
type Job struct {
	container.Block
	store.Loan
	Link far.Link
	// BaseSize is how far before the contents its copies may reach.
	BaseSize int64
	// Unwanted is how many bytes at the end of Text nobody will read. Decode may leave them out,
	// and then checks only the payload.
	Unwanted int
	// Err is set, by the time that Queue.Take returns the job, if it has no text.
	Err error

	work func()
}

// readPayload fills Payload from the stream in src.
func (j *Job) readPayload(src io.ReaderAt) error {
	n, err := src.ReadAt(j.Payload, j.PayloadAt())
	switch {
	case n == len(j.Payload):
		return nil
	case stream.Ended(err):
		return container.CutShort(j.PayloadAt()+int64(n), "in a block")
	}
	return cmp.Or(err, io.ErrNoProgress)
}

// decodeLoaded decodes the payload, unless loading it has failed with err.
func (j *Job) decodeLoaded(err error) {
	if err != nil {
		j.Err = err
	} else if cause := j.Decode(); cause != nil {
		j.Err = j.Damaged(cause)
	}
}

// Decode checks the payload, and puts the block's fresh bytes in their places.
// In a block that is not linked, all are fresh.
func (j *Job) Decode() error {
	if container.Checksum(j.Payload) != j.PayloadSum {
		return errors.New("the coded bytes fail their checksum")
	}
	inner, codes, err := j.readLink(j.Payload)
	wanted := j.Link.InnerFor(len(j.Text) - j.Unwanted)
	switch {
	case err != nil:
	case len(inner) > 0:
		err = j.Tables.DecodeUpTo(inner, codes, j.Method, wanted)
	case len(codes) > 0:
		err = errors.New("it has codes, but no fresh bytes")
	}
	if err != nil {
		return err
	}
	if wanted == len(inner) && container.Checksum(inner) != j.Link.InnerSum {
		return ErrTextSum
	}
	_, err = j.unpack(wanted)
	return err
}

// DecodeStart is Decode for the first size bytes of the payload, which no checksum
// covers. It returns the length of the front of Text that those bytes decode to, with
// room for its copies.
func (j *Job) DecodeStart(size int) int {
	inner, codes, err := j.readLink(j.Payload[:size])
	if err != nil || len(inner) == 0 {
		return 0
	}
	placed, _ := j.unpack(j.Tables.DecodeStart(inner, codes, j.Method)) // which is 0 with an error
	return placed
}

// readLink sets Link. It returns the end of Text, into which the inner text is to be
// decoded, and the part of the payload that codes it.
func (j *Job) readLink(payload []byte) (inner, codes []byte, err error) {
	if codes, err = j.Link.Parse(payload, j.Block); err != nil {
		return nil, nil, err
	}
	return j.Text[len(j.Text)-j.Link.InnerSize:], codes, nil
}

func (j *Job) unpack(decoded int) (placed int, err error) {
	placed, err = j.Link.Unpack(j.Text, decoded, min(j.Window.Size(), j.Offset-j.LinkedFrom), j.BaseSize)
	j.Lists = j.Link.Memory()
	return placed, err
}

// Resolve makes a decoded block's copies, and checks all of its text.
func (j *Job) Resolve(src far.Source, base *far.Base) error {
	if j.Window == 0 {
		return nil
	}
	if err := j.Link.Resolve(j.Text, j.Text, 0, src, base); err != nil {
		return err
	}
	return j.checkText()
}

// CheckBase takes a decoded block. If that is the record of a base, it must be of this one.
func (j *Job) CheckBase(base *far.Base) error {
	if j.Kind != container.Base {
		return nil
	}
	record, err := j.ParseBaseRecord(j.Text)
	if err != nil {
		return err
	}
	return base.Check(record)
}

func (j *Job) checkText() error {
	if container.Checksum(j.Text) != j.TextSum {
		return j.Damaged(ErrTextSum)
	}
	return nil
}
