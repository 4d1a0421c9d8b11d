package decode

import (
	"container/list"
	"io"
	"iter"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/store"
)

// A cache decodes the blocks of a stream in any order, and keeps the ones used last.
type cache struct {
	queue *Queue
	src   io.ReaderAt
	// spare is how many bytes of blocks may be kept even if no copy leads to them. The
	// memory limit comes first.
	spare int64
	// last is the last block that will be read, but for so many unwanted bytes at its end.
	last     container.Block
	unwanted int

	entries map[int64]*entry // by Block.At
	byUse   list.List        // the entries that are decoded; the front one is evicted first
	size    int64            // the cost of the entries in byUse
}

// An entry is a block with its fresh bytes in place. Text[from:to] has its copies too.
type entry struct {
	*Job
	from, to int
	use      *list.Element // in byUse, or nil while the job is in the queue
}

// get returns b's entry, which is valid until the next call. While it waits, spare
// threads start on the blocks of next.
func (c *cache) get(b container.Block, next iter.Seq[container.Block]) (*entry, error) {
	if err := c.queue.CheckMemory(b); err != nil {
		return nil, err
	}
	for c.start(b); c.entries[b.At] == nil; c.start(b) { // b lacks a thread or memory
		if c.queue.Len() > 0 {
			_ = c.admit() // whoever needs that block will meet its fault
		} else {
			c.evict()
		}
	}
	e := c.entries[b.At]
	for e.use == nil {
		c.startAhead(next)
		err := c.admit()
		if c.entries[b.At] == nil {
			return nil, err
		}
	}
	return e, nil
}

// decoded returns a block if it is there without waiting, or else nil.
func (c *cache) decoded(b container.Block) *entry {
	if e := c.entries[b.At]; e != nil && e.use != nil {
		return e
	}
	return nil
}

// start submits a block that the cache lacks, if there is a thread and memory for it.
func (c *cache) start(b container.Block) {
	if c.entries[b.At] != nil {
		return
	}
	// Keep a window's worth of blocks, so that a reader who goes on through linked blocks finds
	// the sources of their copies. Add one for each thread, and two for the window's ends.
	capacity := max(c.spare, (b.Window.Size()/int64(b.TextSize)+int64(c.queue.Threads)+2)*cost(b))
	for c.size > capacity {
		c.evict()
	}
	if j := c.queue.NewJob(b); j != nil {
		if b == c.last {
			j.Unwanted = c.unwanted
		}
		c.entries[b.At] = &entry{Job: j}
		c.queue.Submit(j, c.src)
	}
}

func (c *cache) startAhead(next iter.Seq[container.Block]) {
	left := c.queue.Threads - 1
	for b := range next {
		if left == 0 || c.queue.CheckMemory(b) != nil {
			return
		}
		c.start(b)
		left--
	}
}

// admit waits for the oldest block in the queue. It forgets a block that has failed, as
// the next read of src may succeed.
func (c *cache) admit() error {
	j := c.queue.Take()
	if j.Err != nil {
		delete(c.entries, j.At)
		c.queue.Release(j)
		return j.Err
	}
	e := c.entries[j.At]
	e.use = c.byUse.PushBack(e)
	c.size += cost(e.Block)
	c.queue.Store.ReturnPayload(&e.Loan)
	return nil
}

func (c *cache) evict() {
	e := c.byUse.Remove(c.byUse.Front()).(*entry)
	c.size -= cost(e.Block)
	delete(c.entries, e.At)
	c.queue.Release(e.Job)
}

// idle waits until no thread uses the source.
func (c *cache) idle() {
	for c.queue.Len() > 0 {
		_ = c.admit() // nobody has asked for that block
	}
}

func cost(b container.Block) int64 { return int64(b.TextSize) + store.Overhead(int(b.TextSize)) }

func (e *entry) isComplete(from, to int) bool { return e.Window == 0 || e.from <= from && to <= e.to }

// complete stores part, whose copies are made, at Text[from:], so that later copies from
// there need not be traced further back. Once all of Text is complete, it checks TextSum.
func (e *entry) complete(part []byte, from int) error {
	to := from + len(part)
	if e.isComplete(from, to) {
		return nil
	}
	copy(e.Text[from:], part)
	if from <= e.to && e.from <= to {
		from, to = min(from, e.from), max(to, e.to)
	}
	if to-from == len(e.Text) {
		if err := e.checkText(); err != nil {
			return err
		}
	}
	e.from, e.to = from, to
	return nil
}
