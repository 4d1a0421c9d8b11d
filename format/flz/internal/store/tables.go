package store

import (
	"sync"

	"flexz/codec"
	"flexz/internal/budget"
)

// Tables is a coder, and the method and the largest block that it has served.
type Tables struct {
	*codec.Coder
	method codec.Method
	size   int
	memory int64
	shared bool
}

// shortBlock is the size up to which new tables would take a block far longer than
// its coding. So all stores share the coders of such blocks, and hold none between
// blocks. A shared coder keeps the tables of every method that it has served, some
// tens of megabytes at worst, which a tight limit has no room for.
const shortBlock = 64 << 10

var sharedCoders = sync.Pool{New: func() any { return new(codec.Coder) }}

// Tables lends tables for a need, with no regard to the limit. Any will do for the
// zero method, which is also what a writer asks for.
func (s *Store) Tables(n Need) *Tables {
	t := s.idleTables(n)
	if t == nil {
		t = &Tables{method: n.Method, size: n.Text, memory: n.tables()}
		t.shared = n.Text <= shortBlock && s.Limit.Bytes >= budget.Default/2
		if t.shared {
			t.Coder = sharedCoders.Get().(*codec.Coder)
		} else {
			t.Coder = new(codec.Coder)
		}
		s.Held += t.memory
	}
	t.Done.Store(0)
	t.SpareThread.Store(false)
	return t
}

// KeepTables takes back what Tables has lent, or nil.
func (s *Store) KeepTables(t *Tables) {
	switch {
	case t == nil:
	case t.shared:
		sharedCoders.Put(t.Coder)
		s.Held -= t.memory
	default:
		s.tables = append(s.tables, t)
	}
}

// idleTables drops those that it passes over. Tables that had to grow would leave
// their old memory behind, uncounted.
func (s *Store) idleTables(n Need) *Tables {
	for len(s.tables) > 0 {
		t := pop(&s.tables)
		if t.method == n.Method && t.size >= n.Text || n.Method == (codec.Method{}) {
			return t
		}
		t.Release()
		s.drop(t.memory)
	}
	return nil
}
