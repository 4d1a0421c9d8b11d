// Package store lends the tables and buffers of blocks, and keeps them for reuse.
//
// What is lent, what is idle and the window together stay within the limit. A store
// belongs to one goroutine.
package store

import (
	"slices"

	"flexz/codec"
	"flexz/internal/arena"
	"flexz/internal/budget"
)

// ThreadSlack is what a thread's tables and buffers may take beyond their sizes.
const ThreadSlack = 8 * arena.Slack

// A Need is what one block takes to be coded.
type Need struct {
	Method        codec.Method
	Text, Payload int
	// Window is what the history takes once the block has joined it.
	Window int64
	// Lists is the most that the lists of a link take.
	Lists int64
	// Encoding is what a writer's tables take. A writer names no Method.
	Encoding int64
}

func (n Need) tables() int64 { return n.Method.Memory(n.Text) + n.Encoding }

// Bytes returns all of the need.
func (n Need) Bytes() int64 {
	return int64(n.Text) + int64(n.Payload) + n.tables() + n.Window + n.Lists
}

// A Loan is the memory of one block.
type Loan struct {
	Tables        *Tables
	Text, Payload []byte
	// Lists is what the block's link takes. It may be corrected until the tables are returned.
	Lists int64
	slack int64
}

// A Store is ready for use once it has a Limit.
type Store struct {
	Limit budget.Limit
	// Held is all that is lent, idle or set aside for the window. Only the store sets it.
	Held int64

	window  int64
	garbage int64 // dropped, and perhaps not collected yet
	loans   int
	slack   int64 // of the loans

	tables          []*Tables
	texts, payloads [][]byte
}

// Lend reports false if there is no room until other loans are back. If there are
// none it always lends, so the need must be known to fit the limit.
func (s *Store) Lend(n Need) (Loan, bool) {
	l := Loan{Tables: s.idleTables(n), Text: s.idleBuffer(&s.texts, n.Text), Payload: s.idleBuffer(&s.payloads, n.Payload)}
	lacking, limit := s.lacks(l, n), s.Limit.With(max(s.window, n.Window))
	s.KeepTables(l.Tables)
	// The texts that a cache has given up must make room for tables too, or else it would give up all.
	for s.Held+lacking+s.slack > limit && len(s.texts) > 0 {
		s.dropBuffer(pop(&s.texts))
	}
	if s.Held+lacking+s.slack > limit {
		s.keepBuffers(l)
		if s.loans > 0 {
			return Loan{}, false
		}
		s.dropIdle()
		l = Loan{}
		lacking = s.lacks(l, n)
	}
	if s.garbage > arena.Slack && s.Held+lacking+s.garbage > limit {
		arena.Collect()
		s.garbage = 0
	}
	s.Held += max(n.Window-s.window, 0)
	s.window = max(s.window, n.Window)
	s.loans++
	s.slack += ThreadSlack + n.Lists
	return Loan{s.Tables(n), s.sized(l.Text, n.Text), s.sized(l.Payload, n.Payload), n.Lists, ThreadSlack + n.Lists}, true
}

// ReturnTables takes back a loan's tables, which are free before its buffers are.
func (s *Store) ReturnTables(l *Loan) {
	s.KeepTables(l.Tables)
	slack := Overhead(cap(l.Text)) + Overhead(cap(l.Payload)) + l.Lists
	s.slack += slack - l.slack
	l.Tables, l.slack = nil, slack
}

// ReturnPayload takes back all of a loan but its text.
func (s *Store) ReturnPayload(l *Loan) {
	s.keepBuffers(Loan{Payload: l.Payload})
	l.Payload = nil
	s.ReturnTables(l)
}

// Overhead returns what a buffer of size bytes takes beyond those, with the records of its block.
func Overhead(size int) int64 { return int64(arena.Footprint(size)-size) + 384 }

// Return ends a loan.
func (s *Store) Return(l *Loan) {
	s.KeepTables(l.Tables)
	s.keepBuffers(*l)
	s.loans--
	s.slack -= l.slack
	*l = Loan{}
}

// AbandonPayload takes the payload out of a loan, as a source may still write to it.
func (s *Store) AbandonPayload(l *Loan) {
	s.drop(int64(cap(l.Payload)))
	l.Payload = nil
}

// ShrinkWindow reports whether the window of earlier blocks stands in the way of a
// need. If so it counts that as dropped, and the caller must drop it.
func (s *Store) ShrinkWindow(n Need) bool {
	spare := s.window - n.Window
	if s.loans > 0 || spare <= 0 || n.Bytes()+spare <= s.Limit.With(s.window) {
		return false
	}
	s.drop(spare)
	s.window = n.Window
	return true
}

// lacks returns the memory that a need takes beyond l.
func (s *Store) lacks(l Loan, n Need) int64 {
	memory := max(n.Window-s.window, 0) + n.Lists
	if l.Tables == nil {
		memory += n.tables()
	}
	if l.Text == nil {
		memory += int64(n.Text)
	}
	if l.Payload == nil {
		memory += int64(n.Payload)
	}
	return memory
}

// sized keeps a buffer's capacity at what was counted for it.
func (s *Store) sized(buffer []byte, size int) []byte {
	if buffer != nil {
		return buffer[:size]
	}
	s.Held += int64(size)
	return arena.Sized(buffer, size)[:size:size]
}

func (s *Store) idleBuffer(idle *[][]byte, size int) []byte {
	for len(*idle) > 0 {
		buffer := pop(idle)
		if cap(buffer) >= size {
			return buffer
		}
		s.dropBuffer(buffer)
	}
	return nil
}

func (s *Store) dropBuffer(buffer []byte) {
	arena.Release(buffer)
	s.drop(int64(cap(buffer)))
}

func (s *Store) keepBuffers(l Loan) {
	if l.Text != nil {
		s.texts = append(s.texts, l.Text)
	}
	if l.Payload != nil {
		s.payloads = append(s.payloads, l.Payload)
	}
}

func (s *Store) drop(memory int64) { s.Held, s.garbage = s.Held-memory, s.garbage+memory }

func (s *Store) dropIdle() {
	for _, t := range s.tables {
		t.Release()
	}
	for _, buffer := range slices.Concat(s.texts, s.payloads) {
		arena.Release(buffer)
	}
	s.drop(s.Held - s.window)
	s.tables, s.texts, s.payloads = nil, nil, nil
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = slices.Delete(*stack, last, last+1)
	return top
}
