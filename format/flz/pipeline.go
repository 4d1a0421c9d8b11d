package flz

import (
	"io"
	"sync"
	"sync/atomic"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/internal/budget"
)

// A pipeline reads blocks, decodes them on several threads and hands them out in
// order. No goroutine waits for room: one that finds none ends, and whoever makes
// room starts another. So a pipeline that is dropped leaks nothing.
type pipeline struct {
	threads int
	scanner scanner
	// A source that can keep us waiting is read in the background whenever a
	// block is on its way.
	mayWait bool
	stopped atomic.Bool
	// contents, if it is set, is where the caller keeps all that it has been handed.
	// It then stands in for the history.
	contents *[]byte

	mutex   sync.Mutex
	changed sync.Cond
	store   store
	history far.History
	feeding bool
	waiting *block // read, but there was no memory for it yet
	scanErr error  // to report once the blocks before it are out
	queue   []*job
	busy    int  // jobs that are being decoded
	out     *job // whose text the caller has
}

func newPipeline(src io.Reader, options Options) *pipeline {
	p := &pipeline{threads: options.threads(), store: store{limit: options.readLimit()}, mayWait: mayWait(src)}
	p.scanner.src, p.changed.L = stoppable{src, &p.stopped}, &p.mutex
	return p
}

// mayWait is false of files and of bytes in memory.
func mayWait(src io.Reader) bool {
	switch src := src.(type) {
	case interface{ Len() int }:
		return false
	case io.Seeker:
		_, err := src.Seek(0, io.SeekCurrent)
		return err != nil
	}
	return true
}

type stoppable struct {
	src     io.Reader
	stopped *atomic.Bool
}

func (s stoppable) Read(p []byte) (int, error) {
	if s.stopped.Load() {
		return 0, errReaderClosed
	}
	return s.src.Read(p)
}

// stop ends the pipeline, and passes its memory on to heir, which may be nil.
func (p *pipeline) stop(heir *pipeline) {
	p.stopped.Store(true)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for p.busy > 0 {
		p.changed.Wait()
	}
	for _, j := range append(p.queue, p.out) {
		if j != nil {
			p.store.takeBack(j)
		}
	}
	if heir != nil {
		heir.store.garbage = p.store.garbage + p.store.held
		if p.store.lent == 0 { // or else the old source is still filling a buffer
			p.store.limit = heir.store.limit
			heir.store, heir.history = p.store, p.history
			heir.history.Reset(0, 0)
		}
	}
	p.queue, p.out, p.store, p.history = nil, nil, store{}, far.History{}
}

// next returns the next block's text, which is valid until the next call.
func (p *pipeline) next() ([]byte, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.out != nil {
		p.store.takeBack(p.out)
		p.out = nil
	}
	for {
		if p.mayWait && len(p.queue) > 0 {
			p.feedInBackground()
		} else if !p.feeding && p.feed() {
			continue
		}
		switch {
		case len(p.queue) > 0 && p.queue[0].done:
			p.out, p.queue = p.queue[0], p.queue[1:]
			return p.finish(p.out)
		case len(p.queue) == 0 && !p.feeding:
			return nil, p.scanErr
		}
		p.changed.Wait()
	}
}

// finish makes a block's copies, which wait for the blocks before it.
func (p *pipeline) finish(j *job) ([]byte, error) {
	if j.err != nil || j.Window == 0 {
		return j.text, j.damage(j.err)
	}
	p.mutex.Unlock() // only a pipeline that has lent nothing trims the history
	defer p.mutex.Lock()
	if j.offset == j.linkedFrom && !j.windowless {
		p.history.Reset(j.Window.Size(), j.offset)
	}
	for c := range j.link.Copies() {
		if dst := j.text[c.Start:][:c.Length]; j.windowless {
			copy(dst, (*p.contents)[int64(len(*p.contents)+c.Start)-c.Distance:])
		} else {
			p.history.Read(dst, j.link.Source(c))
		}
	}
	if container.Checksum(j.text) != j.TextSum {
		return nil, j.damage(errDecodedSum)
	}
	p.history.Append(j.text)
	return j.text, nil
}

func (p *pipeline) hasRoom() bool {
	return p.scanErr == nil && !p.stopped.Load() && p.busy < p.threads && p.store.lent < budget.InFlight(p.threads)
}

func (p *pipeline) feedInBackground() {
	if p.feeding || !p.hasRoom() {
		return
	}
	p.feeding = true
	go func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		for p.feeding = false; p.feed(); {
		}
		if len(p.queue) == 0 {
			p.changed.Broadcast()
		}
	}()
}

// unlocked reads from the source without holding up the blocks on their way.
func (p *pipeline) unlocked(read func() error) (ok bool) {
	p.feeding = true
	p.mutex.Unlock()
	err := read()
	p.mutex.Lock()
	p.feeding, p.scanErr = false, err
	return err == nil && !p.stopped.Load()
}

// feed starts on the next block, if there is one and room for it.
func (p *pipeline) feed() (started bool) {
	if !p.hasRoom() {
		return false
	}
	if p.waiting == nil {
		var b block
		limit := p.store.limit
		if !p.unlocked(func() (err error) {
			if b, err = p.scanner.next(); err == nil {
				b.windowless = p.contents != nil
				err = b.checkMemory(limit)
			}
			return err
		}) {
			return false
		}
		p.waiting = &b
	}
	j := p.borrow(*p.waiting)
	if j == nil {
		return false
	}
	if p.waiting = nil; !p.unlocked(func() error { return p.scanner.read(j.payload, "in a block") }) {
		p.store.takeBack(j)
		return false
	}
	p.queue, p.busy = append(p.queue, j), p.busy+1
	go func() {
		err := j.decode()
		p.mutex.Lock()
		defer p.mutex.Unlock()
		j.err, j.done, p.busy = err, true, p.busy-1
		p.store.keepTables(j)
		p.changed.Broadcast()
	}()
	return true
}

// borrow is lend, once the window of an earlier archive is out of the way.
func (p *pipeline) borrow(b block) *job {
	s := &p.store
	if spare := s.window - b.windowMemory(); s.lent == 0 && spare > 0 && b.memory()+spare > s.limit.With(s.window) {
		if b.offset == b.linkedFrom || b.Window == 0 {
			p.history.Reset(0, 0)
		}
		p.history.Trim()
		s.drop(spare)
		s.window -= spare
	}
	return s.lend(b)
}

// progress returns how many bytes of the stream lie behind what is decoded.
func (p *pipeline) progress() (done int64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.out != nil {
		return p.out.payloadAt() + int64(p.out.PayloadSize)
	}
	for i, j := range p.queue {
		if i == 0 {
			done = j.at
		}
		if j.done {
			done += int64(j.PayloadSize)
		} else {
			done += int64(j.PayloadSize) * j.tables.Done.Load() / int64(j.TextSize)
		}
	}
	return done
}
