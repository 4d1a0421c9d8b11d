package flz

import (
	"flexz/codec"
	"flexz/format/flz/internal/container"
)

// A job is one block on its way through a goroutine, with tables and buffers
// that the next block reuses. The goroutine ends by itself, so a Reader or
// Writer that is dropped leaks nothing.
type job struct {
	coder         codec.Coder
	header        container.Header
	text, payload []byte
	memory        int64 // that a Reader has set aside for it
	done          chan error
}

// jobs is the running jobs in order of the stream, and the idle ones.
type jobs struct{ running, idle []*job }

func (q *jobs) take() *job {
	if len(q.idle) == 0 {
		return &job{done: make(chan error, 1)}
	}
	j := q.idle[len(q.idle)-1]
	q.idle[len(q.idle)-1], q.idle = nil, q.idle[:len(q.idle)-1]
	return j
}

func (q *jobs) start(j *job, work func() error) {
	q.running = append(q.running, j)
	go func() { j.done <- work() }()
}

// finish waits for the oldest job. Its buffers are valid until the next take.
func (q *jobs) finish() (*job, error) {
	j := q.running[0]
	q.running[0], q.running = nil, q.running[1:]
	q.idle = append(q.idle, j)
	return j, <-j.done
}

func (q *jobs) abandon() {
	for len(q.running) > 0 {
		_, _ = q.finish() // nobody wants the result
	}
}
