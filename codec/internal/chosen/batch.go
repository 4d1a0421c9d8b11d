package chosen

const (
	batchPositions = 1 << 10
	// An encoder loads the rows of a byte so many bytes before it needs them.
	prefetchAhead = 3
)

// A batch is the decisions about some bytes. An encoder knows their bits, so
// it can describe them all first. Then the rows can be loaded ahead, and the trie and
// the predictor can work on different threads.
type batch struct {
	positions []position
	decisions []decision
}

// A byte takes a stop flag, a hit and eight bits at most.
func newBatch() *batch {
	return &batch{make([]position, 0, batchPositions), make([]decision, 0, 10*batchPositions+1)}
}

func (p *predictor) codeBatch(b *batch) {
	decisions := b.decisions
	for i := range b.positions {
		if i+prefetchAhead < len(b.positions) && b.positions[i+prefetchAhead].hashed {
			ahead := &b.positions[i+prefetchAhead]
			p.prefetch(ahead, 0)
			if ahead.low {
				p.prefetch(ahead, 16|ahead.b>>4)
			}
		}
		v := &b.positions[i]
		for k := range decisions[:v.decisions] {
			p.codeDecision(v, &decisions[k])
		}
		p.endByte(v.b)
		decisions = decisions[v.decisions:]
	}
	b.positions, b.decisions = b.positions[:0], b.decisions[:0]
}

// A worker takes batches to a predictor on a thread of its own, and back.
type worker struct{ full, empty chan *batch }

const queuedBatches = 16

// useSecondThread moves an encoder's predictor to a thread of its own, until finish.
func (m *model) useSecondThread() {
	if m.worker.full != nil {
		return
	}
	m.worker = worker{make(chan *batch, queuedBatches), make(chan *batch, queuedBatches)}
	for range queuedBatches - 1 {
		m.worker.empty <- newBatch()
	}
	go func(r worker) {
		for b := range r.full {
			m.predictor.codeBatch(b)
			m.coded.Store(int64(m.predictor.coder.Len()))
			r.empty <- b
		}
		close(r.empty)
	}(m.worker)
}

func (m *model) send() {
	if m.worker.full == nil {
		m.predictor.codeBatch(m.batch)
		m.coded.Store(int64(m.predictor.coder.Len()))
		return
	}
	m.worker.full <- m.batch
	m.batch = <-m.worker.empty
}

// finish ends an encoding and returns all its bytes.
func (m *model) finish() []byte {
	m.send()
	if m.worker.full != nil {
		close(m.worker.full)
		for m.batch = range m.worker.empty {
		}
		m.worker = worker{}
	}
	return m.predictor.coder.Finish()
}
