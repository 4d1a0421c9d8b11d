package store

import (
	"math/bits"
	"sync"

	"flexz/codec"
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
// its coding. So all stores share the coders of such blocks, and hold none between blocks.
const shortBlock = 64 << 10

// sharedCoders has a pool for each bit length of a need. A coder keeps the tables of every
// method that it has served, but so none that are much larger than its borrower's.
var sharedCoders [64]sync.Pool

func (t *Tables) pool() *sync.Pool { return &sharedCoders[bits.Len64(uint64(t.memory))] }

// mayShare reports whether the limit has room for the other methods' tables in a shared
// coder. Small ones fit in the slack of a thread.
func (s *Store) mayShare(t *Tables) bool {
	return t.size <= shortBlock && t.memory <= max(s.Limit.Bytes, ThreadSlack)/4
}

// Tables lends tables for a need, with no regard to the limit. Any will do for the
// zero method, which is also what a writer asks for.
func (s *Store) Tables(n Need) *Tables {
	t := s.idleTables(n)
	if t == nil {
		t = &Tables{method: n.Method, size: n.Text, memory: n.tables()}
		t.shared = s.mayShare(t)
		if t.shared {
			t.Coder, _ = t.pool().Get().(*codec.Coder)
		}
		if t.Coder == nil {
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
		t.pool().Put(t.Coder)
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
