// Package arena sizes the large tables that coders reuse from block to block.
package arena

import "unsafe"

// From hugeFrom bytes on, a table's page faults and misses in the address cache
// cost more than rounding it up to huge pages.
const (
	hugePage = 2 << 20
	hugeFrom = hugePage / 2
)

// Slack is the most bytes by which a table outgrows its elements.
const Slack = hugeFrom

// FewAddresses is set by a command whose address space is limited. Tables then do
// without huge pages, for which they would have to be aligned.
var FewAddresses bool

// Sized returns a table of n elements with any contents, in old's memory if
// that is large enough. Either way old is not to be used again, and T has no pointers.
func Sized[T any](old []T, n int) []T {
	if n <= cap(old) {
		return old[:n]
	}
	Release(old)
	each := int(unsafe.Sizeof(old[0]))
	if n*each < hugeFrom || FewAddresses {
		return make([]T, n)
	}
	// Only aligned pages can be huge. The slack around them stays untouched.
	size := inHugePages(n * each)
	room := make([]T, max(n, size/each)+hugePage/each+1)
	table := room[int(-uintptr(unsafe.Pointer(&room[0]))%hugePage)/each:]
	release(bytesOf(room)) // the runtime may have cleared it, and so have made it resident in small pages
	adviseHugePages(bytesOf(table)[:size])
	return table[:n:max(n, size/each)]
}

// inHugePages rounds a size to the nearest number of them.
func inHugePages(size int) int { return (size + hugeFrom) / hugePage * hugePage }

// Footprint returns the most memory that a table of size bytes keeps resident.
func Footprint(size int) int { return max(size, inHugePages(size)) }

// Release gives a large table's memory back to the system, where that can be done
// without waiting for the collector. The table is not to be used again.
func Release[T any](table []T) {
	if cap(table)*int(unsafe.Sizeof(table[0])) >= hugeFrom {
		release(bytesOf(table[:cap(table)]))
	}
}

// Collect is called when released tables would take a process over its limit if
// they still held their addresses. A library must not stop its host to collect
// them, so it does nothing unless the command replaces it.
var Collect = func() {}

// Zeroed is Sized with every element zero.
func Zeroed[T any](old []T, n int) []T {
	if n <= cap(old) {
		clear(old[:n])
	}
	return Sized(old, n)
}

func bytesOf[T any](table []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), len(table)*int(unsafe.Sizeof(table[0])))
}

// Zeros stands in for bytes that are lost. Nothing may write to it.
var Zeros [1 << 16]byte
