// Package arena sizes the large tables that coders reuse from block to block.
package arena

import "unsafe"

// hugeFrom is the size from which a table's misses in the address cache cost
// more than rounding it up to huge pages.
const hugeFrom = 2 << 20

// Sized returns a table of n elements with any contents, in old's memory if
// that is large enough.
func Sized[T any](old []T, n int) []T {
	if n <= cap(old) {
		return old[:n]
	}
	table := make([]T, n)
	if size := n * int(unsafe.Sizeof(table[0])); size >= hugeFrom {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), size))
	}
	return table
}

// Zeroed is Sized with every element zero.
func Zeroed[T any](old []T, n int) []T {
	if n <= cap(old) {
		clear(old[:n])
	}
	return Sized(old, n)
}
