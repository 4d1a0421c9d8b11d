// Package pool runs jobs on several threads and hands them back in order.
//
// Jobs start in the order of their submission, so one may wait for an earlier one.
// A goroutine lives only while there are jobs to run, so a pool that is dropped
// leaks nothing.
package pool

import (
	"iter"
	"sync"
)

// A Pool has one owner, which submits jobs and takes them back. Any goroutine may
// call Jobs.
type Pool[J any] struct {
	run      func(job J, thread int)
	finished chan struct{}

	mutex   sync.Mutex
	queue   []*entry[J] // submitted, and not yet taken back
	waiting int         // the last so many of the queue have no thread yet
	free    []int       // idle threads, the most recently used last; its capacity is all threads
}

type entry[J any] struct {
	job  J
	done bool
}

// New returns a pool that calls run for each job. Calls that overlap have different
// thread numbers, from 0 up, and a number is new only if all lower ones are busy.
func New[J any](threads int, run func(job J, thread int)) *Pool[J] {
	p := &Pool[J]{run: run, finished: make(chan struct{}, 1), free: make([]int, threads)}
	for i := range p.free {
		p.free[i] = threads - 1 - i
	}
	return p
}

// Each runs the jobs 0 to n-1 on a new pool, and waits for them all.
func Each(threads, n int, run func(job, thread int)) {
	var unfinished sync.WaitGroup // unlike Take, it does not wake the caller for each job
	unfinished.Add(n)
	p := New(threads, func(job, thread int) {
		defer unfinished.Done()
		run(job, thread)
	})
	for job := range n {
		p.Submit(job)
	}
	unfinished.Wait()
}

// Submit queues a job, and does not wait. The owner bounds the queue.
func (p *Pool[J]) Submit(job J) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	e := &entry[J]{job: job}
	p.queue = append(p.queue, e)
	last := len(p.free) - 1
	if last < 0 {
		p.waiting++
		return
	}
	go p.work(e, p.free[last])
	p.free = p.free[:last]
}

func (p *Pool[J]) work(e *entry[J], thread int) {
	for e != nil {
		p.run(e.job, thread)
		e = p.finish(e, thread)
	}
}

// finish returns the thread's next job, or else frees the thread.
func (p *Pool[J]) finish(e *entry[J], thread int) (next *entry[J]) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	e.done = true
	if p.waiting > 0 {
		next = p.queue[len(p.queue)-p.waiting]
		p.waiting--
	} else {
		p.free = append(p.free, thread)
	}
	select {
	case p.finished <- struct{}{}:
	default:
	}
	return next
}

// Len returns how many jobs have not been taken back.
func (p *Pool[J]) Len() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return len(p.queue)
}

// Unfinished returns how many jobs are running, or waiting for a thread.
func (p *Pool[J]) Unfinished() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return cap(p.free) - len(p.free) + p.waiting
}

// Ready reports whether Take would return at once.
func (p *Pool[J]) Ready() bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return len(p.queue) > 0 && p.queue[0].done
}

// Finished gives a value if any job has finished since the last one. It is for an
// owner that waits for something else as well.
func (p *Pool[J]) Finished() <-chan struct{} { return p.finished }

// Take waits for the oldest job, of which there must be one, and returns it.
func (p *Pool[J]) Take() J {
	for !p.Ready() {
		<-p.finished
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	oldest := p.queue[0]
	p.queue[0], p.queue = nil, p.queue[1:]
	return oldest.job
}

// Jobs yields the jobs that have not been taken back, oldest first, and whether each
// is done. The loop must not call the pool.
func (p *Pool[J]) Jobs() iter.Seq2[J, bool] {
	return func(yield func(J, bool) bool) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		for _, e := range p.queue {
			if !yield(e.job, e.done) {
				return
			}
		}
	}
}
