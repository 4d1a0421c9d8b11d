package flz

import (
	"slices"
	"sync"

	"flexz/codec"
	"flexz/internal/budget"
)

// A crew lends each of a Writer's blocks a coder. Their goroutines end by
// themselves, so a Writer that is dropped leaks nothing.
type crew struct {
	seats chan struct{}
	limit budget.Limit
	mutex sync.Mutex
	idle  []*codec.Coder
	busy  []*codec.Coder
	// While draining no more blocks are coming, so free seats are spare threads.
	draining bool
	coded    int64
}

// update makes a change, and then shares out the spare threads.
func (c *crew) update(change func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	change()
	for i, coder := range c.busy {
		coder.SpareThread.Store(c.draining && len(c.busy)+i < cap(c.seats))
	}
}

// hire waits for a free seat for a block of size bytes.
func (c *crew) hire(size int) (coder *codec.Coder) {
	c.seats <- struct{}{}
	c.update(func() {
		switch {
		case isShared(size, c.limit):
			coder = takeShortCoder()
		case len(c.idle) == 0:
			coder = new(codec.Coder)
		default:
			coder = pop(&c.idle)
		}
		coder.Done.Store(0)
		c.busy = append(c.busy, coder)
	})
	return coder
}

// release takes back a coder that has done a block of size bytes.
func (c *crew) release(coder *codec.Coder, size int) {
	c.update(func() {
		c.busy = slices.DeleteFunc(c.busy, func(other *codec.Coder) bool { return other == coder })
		if c.coded += int64(size); isShared(size, c.limit) {
			shortCoders.Put(coder)
		} else {
			c.idle = append(c.idle, coder)
		}
	})
	<-c.seats
}

func (c *crew) progress() int64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	done := c.coded
	for _, coder := range c.busy {
		done += coder.Done.Load()
	}
	return done
}
