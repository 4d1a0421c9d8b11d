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
	fresh, codes, err := j.readLink(j.Payload)
	switch {
	case err != nil:
	case len(fresh) > 0:
		err = j.Tables.Decode(fresh, codes, j.Method)
	case len(codes) > 0:
		err = errors.New("it has codes, but no fresh bytes")
	}
	if err != nil {
		return err
	}
	if container.Checksum(fresh) != j.Link.FreshSum {
		return ErrTextSum
	}
	j.Link.Scatter(j.Text)
	return nil
}

// DecodeStart is Decode for the first size bytes of the payload, which no checksum
// covers. It returns the length of the front of Text that those bytes decode to, with
// room for its copies.
func (j *Job) DecodeStart(size int) int {
	fresh, codes, err := j.readLink(j.Payload[:size])
	if err != nil || len(fresh) == 0 {
		return 0
	}
	end := j.Tables.DecodeStart(fresh, codes, j.Method)
	j.Link.Scatter(j.Text)
	for c := range j.Link.Copies() {
		if c.Start <= end {
			end += c.Length
		}
	}
	return end
}

// readLink sets Link. It returns the end of Text, into which the fresh bytes are to be
// decoded, and the part of the payload that codes them.
func (j *Job) readLink(payload []byte) (fresh, codes []byte, err error) {
	j.Link, codes = far.Link{Offset: j.Offset, FreshSum: j.TextSum, FreshSize: len(j.Text)}, payload
	if j.Window > 0 {
		j.Link, codes, err = far.ParseLink(payload, len(j.Text), min(j.Window.Size(), j.Offset-j.LinkedFrom))
	}
	switch {
	case err != nil:
		return nil, nil, err
	case j.Link.Offset != j.Offset:
		return nil, nil, errors.New("it belongs at another offset")
	}
	return j.Text[len(j.Text)-j.Link.FreshSize:], codes, nil
}

// Resolve makes a decoded block's copies, and checks all of its text.
func (j *Job) Resolve(src far.Source) error {
	if j.Window == 0 {
		return nil
	}
	j.Link.Resolve(j.Text, j.Text, 0, src)
	return j.checkText()
}

func (j *Job) checkText() error {
	if container.Checksum(j.Text) != j.TextSum {
		return j.Damaged(ErrTextSum)
	}
	return nil
}
