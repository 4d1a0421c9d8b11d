package codestream

import "sync/atomic"

// progress turns a search's passes over its text into a count of bytes.
type progress struct {
	done    atomic.Int64
	settled int64
	// Of the present search:
	size, passes, pass int64
}

func (p *progress) reset() {
	p.settled = 0
	p.done.Store(0)
}

func (p *progress) settle(size int) {
	p.settled += int64(size)
	p.done.Store(p.settled)
}

func (p *progress) search(size, passes int) *progress {
	p.size, p.passes, p.pass = int64(size), int64(passes), 0
	return p
}

// reach says that the present pass has come to one of so many steps.
func (p *progress) reach(step, steps int) {
	p.done.Store(max(p.done.Load(), p.settled+(p.size*p.pass+p.size*int64(step)/int64(steps))/p.passes))
}
