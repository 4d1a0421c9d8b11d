package chosen

const (
	batchVisits = 1 << 10
	// An encoder loads the rows of a byte so many bytes before it needs them.
	prefetchAhead = 3
)

// A batch is the questions about some bytes. An encoder knows their answers, so
// it can pose them all first. Then the rows can be loaded ahead, and the trie and
// the predictor can work on different threads.
type batch struct {
	visits    []visit
	questions []question
}

// A byte takes a stop flag, a hit and eight bits at most.
func newBatch() *batch {
	return &batch{make([]visit, 0, batchVisits), make([]question, 0, 10*batchVisits+1)}
}

func (p *predictor) answerAll(b *batch) {
	questions := b.questions
	for i := range b.visits {
		if i+prefetchAhead < len(b.visits) && b.visits[i+prefetchAhead].hashed {
			ahead := &b.visits[i+prefetchAhead]
			if p.prefetch(ahead, 0); ahead.low {
				p.prefetch(ahead, 16|ahead.b>>4)
			}
		}
		v := &b.visits[i]
		for k := range questions[:v.questions] {
			p.answer(v, &questions[k])
		}
		p.leave(v.b)
		questions = questions[v.questions:]
	}
	b.visits, b.questions = b.visits[:0], b.questions[:0]
}

// A relay takes batches to a predictor on a thread of its own, and back.
type relay struct{ full, empty chan *batch }

const relayedBatches = 16

// useSecondThread moves an encoder's predictor to a thread of its own, until finish.
func (m *model) useSecondThread() {
	if m.relay.full != nil {
		return
	}
	m.relay = relay{make(chan *batch, relayedBatches), make(chan *batch, relayedBatches)}
	for range relayedBatches - 1 {
		m.relay.empty <- newBatch()
	}
	go func(r relay) {
		for b := range r.full {
			m.predictor.answerAll(b)
			m.coded.Store(int64(m.predictor.coder.Len()))
			r.empty <- b
		}
		close(r.empty)
	}(m.relay)
}

func (m *model) send() {
	if m.relay.full == nil {
		m.predictor.answerAll(m.batch)
		m.coded.Store(int64(m.predictor.coder.Len()))
		return
	}
	m.relay.full <- m.batch
	m.batch = <-m.relay.empty
}

// finish ends an encoding and returns all its bytes.
func (m *model) finish() []byte {
	if m.send(); m.relay.full != nil {
		close(m.relay.full)
		for m.batch = range m.relay.empty {
		}
		m.relay = relay{}
	}
	return m.predictor.coder.Finish()
}
