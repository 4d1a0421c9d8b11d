package arena

import "unsafe"

// A Slab is the memory of several tables that are each too small for a huge page.
// The zero value is ready for Reset.
type Slab struct {
	lines []line
	used  int
}

type line [64]byte

// Reset takes back all tables, and makes room for some that have size bytes in all.
func (s *Slab) Reset(size int) {
	const tables = 16 // each starts on a line of its own
	s.lines, s.used = Sized(s.lines, size/len(line{})+tables), 0
}

// Take returns a table of n elements, at least one, with any contents. T has no pointers.
func Take[T any](s *Slab, n int) []T {
	var element T
	count := (n*int(unsafe.Sizeof(element)) + len(line{}) - 1) / len(line{})
	lines := s.lines[:len(s.lines):len(s.lines)][s.used:][:count]
	s.used += count
	return unsafe.Slice((*T)(unsafe.Pointer(&lines[0])), n)
}
