package decode

import (
	"cmp"
	"errors"
	"io"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/format/flz/internal/store"
	"flexz/internal/budget"
	"flexz/internal/pool"
)

// Options are the settings that a Stream, Ranges and a salvage share.
type Options struct {
	Threads int
	Limit   budget.Limit
	// NoHistory leaves the window out of a block's Need. It is for a reader that finds the
	// sources of copies without the Queue's History.
	NoHistory bool
	Base      *far.Base
}

// Need returns the memory that a block takes.
func (o Options) Need(b container.Block) store.Need {
	n := store.Need{Method: b.Method, Text: int(b.TextSize), Payload: int(b.PayloadSize)}
	if b.Kind == container.Edited {
		n.Lists = int64(b.TextSize)
	}
	if !o.NoHistory {
		n.Window = far.HistoryMemory(b.Window.Size(), b.End()-b.LinkedFrom)
	}
	return n
}

// CheckMemory refuses a block that does not fit the limit even alone.
func (o Options) CheckMemory(b container.Block) error {
	n := o.Need(b)
	if most := o.Limit.With(n.Window); n.Bytes() > most {
		return container.Fault(b.At, container.ErrMemoryLimit, budget.Shortfall("a block needs", n.Bytes(), most))
	}
	return nil
}

// A Queue decodes blocks side by side, as far as the threads and the memory go, and
// hands them back in order. Only Progress may be called from another goroutine.
type Queue struct {
	Options
	History far.History
	Store   store.Store
	pool    *pool.Pool[*Job]
	// spareLink is that of the job released last. As garbage, links would double the heap.
	spareLink far.Link
}

// NewQueue returns an empty queue.
func NewQueue(o Options) *Queue {
	return &Queue{Options: o, pool: pool.New(o.Threads, func(j *Job, _ int) { j.work() }), Store: store.Store{Limit: o.Limit}}
}

// Len returns how many jobs have been submitted and not taken.
func (q *Queue) Len() int { return q.pool.Len() }

// NewJob returns a job for a block that has passed CheckMemory. It returns nil if
// there is no thread or no memory until other jobs are taken and released.
func (q *Queue) NewJob(b container.Block) *Job {
	if q.pool.Unfinished() >= q.Threads || q.Len() >= budget.InFlight(q.Threads) {
		return nil
	}
	for j, done := range q.pool.Jobs() {
		if done {
			q.Store.ReturnTables(&j.Loan)
		}
	}
	need := q.Need(b)
	if b.Window > 0 && b.Kind == container.Plain { // which is no part of its Need, since a release opened it without
		need.Lists = far.ExactListsMemory(int64(b.TextSize), int64(b.PayloadSize))
	}
	shrunk := q.Store.ShrinkWindow(need)
	if shrunk {
		q.History.MoveTo(b.Window.Size(), b.LinkedFrom, b.Offset)
		q.History.Trim()
	}
	loan, ok := q.Store.Lend(need)
	if !ok {
		return nil
	}
	j := &Job{Block: b, Loan: loan}
	if b.Window > 0 {
		j.Link, q.spareLink = q.spareLink, far.Link{}
	}
	if b.InPatch {
		j.BaseSize = q.Base.Size()
	}
	return j
}

// Submit has a worker load a job's payload from the stream in src, and decode it.
func (q *Queue) Submit(j *Job, src io.ReaderAt) {
	q.Start(j, func() { j.decodeLoaded(j.readPayload(src)) })
}

// Start has a worker do work, which loads and decodes a job.
func (q *Queue) Start(j *Job, work func()) {
	j.work = work
	q.pool.Submit(j)
}

// Take waits for the oldest job. Its text is valid until it is released.
func (q *Queue) Take() *Job {
	j := q.pool.Take()
	q.Store.ReturnTables(&j.Loan)
	return j
}

// WithTables runs work on a job that has been taken, and has so given its tables back.
func (q *Queue) WithTables(j *Job, work func()) {
	j.Tables = q.Store.Tables(q.Need(j.Block))
	work()
	q.Store.ReturnTables(&j.Loan)
}

// Release takes back the memory of a job that is not in the queue.
func (q *Queue) Release(j *Job) {
	if errors.Is(j.Err, errStopped) {
		q.Store.AbandonPayload(&j.Loan)
	}
	if j.Link.Memory() <= int64(j.TextSize/4) { // so that the next block stays near its Need
		q.spareLink = j.Link
	}
	q.Store.Return(&j.Loan)
}

// Drain waits for the threads, and drops what they have done.
func (q *Queue) Drain() {
	for q.Len() > 0 {
		q.Release(q.Take())
	}
}

// Free lets go of the memory of an empty queue.
func (q *Queue) Free() {
	q.Store, q.History, q.spareLink = store.Store{Limit: q.Limit}, far.History{}, far.Link{}
}

// Resolve moves the end of History to the start of j's block, and makes j's copies from it.
func (q *Queue) Resolve(j *Job) error {
	q.History.MoveTo(j.Window.Size(), j.LinkedFrom, j.Offset)
	return j.Resolve(&q.History, q.Base)
}

// Progress returns about how far in the stream the jobs have come, or 0 if there are none.
func (q *Queue) Progress() (at int64) {
	for j, done := range q.pool.Jobs() {
		at = cmp.Or(at, j.PayloadAt())
		if done {
			at += int64(j.PayloadSize)
		} else {
			at += int64(j.PayloadSize) * j.Tables.Done.Load() / int64(j.TextSize)
		}
	}
	return at
}
