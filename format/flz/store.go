package flz

import (
	"errors"
	"slices"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/internal/arena"
	"flexz/internal/budget"
)

// A job is one block that is being decoded, and the memory that it has borrowed.
type job struct {
	block
	tables        *tables
	text, payload []byte
	link          far.Link
	err           error
	done          bool
}

// decode checks the payload, and puts the block's fresh bytes in their places.
// In a block that is not linked, all are fresh.
func (j *job) decode() (err error) {
	if container.Checksum(j.payload) != j.PayloadSum {
		return errors.New("the coded bytes fail their checksum")
	}
	payload := j.payload
	j.link = far.Link{Offset: j.offset, FreshSum: j.TextSum, FreshSize: len(j.text)}
	if j.Window > 0 {
		if j.link, payload, err = far.ParseLink(payload, len(j.text), min(j.Window.Size(), j.offset-j.linkedFrom)); err != nil {
			return err
		}
	}
	fresh := j.text[len(j.text)-j.link.FreshSize:]
	switch {
	case j.link.Offset != j.offset:
		return errors.New("it belongs at another offset")
	case len(fresh) > 0:
		err = j.tables.Decode(fresh, payload, j.Method)
	case len(payload) > 0:
		err = errors.New("it has codes, but no fresh bytes")
	}
	if err == nil && container.Checksum(fresh) != j.link.FreshSum {
		err = errDecodedSum
	}
	if err == nil {
		j.link.Scatter(j.text)
	}
	return err
}

var errDecodedSum = errors.New("the decoded bytes fail their checksum")

// tables is a coder, and the method and the largest block that it has served.
type tables struct {
	*codec.Coder
	method codec.Method
	size   uint32
	memory int64
	shared bool
}

func newTables(b block, limit budget.Limit) *tables {
	t := &tables{method: b.Method, size: b.TextSize, memory: b.tableMemory(), shared: isShared(int(b.TextSize), limit)}
	if t.shared {
		t.Coder = takeShortCoder()
	} else {
		t.Coder = new(codec.Coder)
	}
	return t
}

// threadSlack is what a thread's tables and buffers may take beyond their sizes.
const threadSlack = 8 * arena.Slack

// A store lends tables and buffers, and keeps them and the window within a limit.
type store struct {
	limit budget.Limit
	// held is all that is lent, idle or set aside for the window. garbage is what
	// has been dropped, and may not have been collected yet.
	held, window, garbage int64
	lent                  int // jobs

	tables          []*tables
	texts, payloads [][]byte
}

// lend returns a job for b, or nil if there is no room until others are back. If
// none is lent there is room, provided that b and the window fit the limit.
func (s *store) lend(b block) *job {
	j := &job{block: b}
	for j.tables == nil && len(s.tables) > 0 {
		// Tables that had to grow would leave their old memory behind, uncounted.
		if t := pop(&s.tables); t.method == b.Method && t.size >= b.TextSize || b.Method == (codec.Method{}) {
			j.tables = t
		} else {
			t.Release()
			s.drop(t.memory)
		}
	}
	j.text, j.payload = s.idleBuffer(&s.texts, b.TextSize), s.idleBuffer(&s.payloads, b.PayloadSize)
	limit := s.limit.With(max(s.window, b.windowMemory()))
	if s.held+s.lacks(j)+int64(s.lent)*threadSlack > limit {
		s.keep(j)
		if s.lent > 0 {
			return nil
		}
		s.dropIdle()
		j = &job{block: b}
	}
	if s.held += s.lacks(j); s.garbage > arena.Slack && s.held+s.garbage > limit {
		arena.Collect()
		s.garbage = 0
	}
	if j.tables == nil {
		j.tables = newTables(b, s.limit)
	}
	j.tables.Done.Store(0)
	j.text, j.payload = sized(j.text, b.TextSize), sized(j.payload, b.PayloadSize)
	s.window = max(s.window, b.windowMemory())
	s.lent++
	return j
}

// lacks returns the memory that j needs and does not have.
func (s *store) lacks(j *job) int64 {
	memory := max(j.windowMemory()-s.window, 0)
	if j.tables == nil {
		memory += j.tableMemory()
	}
	if j.text == nil {
		memory += int64(j.TextSize)
	}
	if j.payload == nil {
		memory += int64(j.PayloadSize)
	}
	return memory
}

func pop[T any](stack *[]T) T {
	var none T
	last := len(*stack) - 1
	top := (*stack)[last]
	(*stack)[last], *stack = none, (*stack)[:last]
	return top
}

// sized keeps a buffer's capacity at what was counted for it.
func sized(buffer []byte, size uint32) []byte {
	if buffer == nil {
		return arena.Sized(buffer, int(size))[:size:size]
	}
	return buffer[:size]
}

func (s *store) idleBuffer(idle *[][]byte, size uint32) []byte {
	for len(*idle) > 0 {
		buffer := pop(idle)
		if cap(buffer) >= int(size) {
			return buffer
		}
		arena.Release(buffer)
		s.drop(int64(cap(buffer)))
	}
	return nil
}

func (s *store) drop(memory int64) { s.held, s.garbage = s.held-memory, s.garbage+memory }

func (s *store) dropIdle() {
	for _, t := range s.tables {
		t.Release()
	}
	for _, buffer := range slices.Concat(s.texts, s.payloads) {
		arena.Release(buffer)
	}
	s.drop(s.held - s.window)
	s.tables, s.texts, s.payloads = nil, nil, nil
}

// keepTables takes back a job's tables, which are free before its buffers are.
func (s *store) keepTables(j *job) {
	switch t := j.tables; {
	case t == nil:
	case t.shared:
		shortCoders.Put(t.Coder)
		s.held -= t.memory
	default:
		s.tables = append(s.tables, t)
	}
	j.tables = nil
}

func (s *store) keep(j *job) {
	if s.keepTables(j); j.text != nil {
		s.texts = append(s.texts, j.text)
	}
	if j.payload != nil {
		s.payloads = append(s.payloads, j.payload)
	}
	*j = job{}
}

// takeBack ends a loan.
func (s *store) takeBack(j *job) {
	s.keep(j)
	s.lent--
}
