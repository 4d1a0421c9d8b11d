// Package cpu says whether assembly may run, and holds the general routines that
// use it. Each has a Go twin with the same results, so the processor never shows
// in the output.
package cpu

import (
	"os"
	"unsafe"

	"github.com/klauspost/cpuid/v2"
)

// Portable selects the Go twins. Tests set it; so does FLEXZ_PORTABLE=1.
var Portable = os.Getenv("FLEXZ_PORTABLE") != "" || !hasAssembly()

// Wide says that AVX-512 may run, unless Portable is set. Tests clear it.
var Wide = cpuid.CPU.Supports(cpuid.AVX512F)

// Name returns the processor's name.
func Name() string { return cpuid.CPU.BrandName }

// Prefetch starts to load table[i] for each i in indexes.
func Prefetch(table []uint64, indexes []uint32) {
	if !Portable {
		prefetch(table, indexes)
		return
	}
	touch(table, indexes)
}

// PrefetchEach starts to load four addresses. Its Go twin is to do nothing.
func PrefetchEach(a, b, c, d unsafe.Pointer) {
	if !Portable {
		prefetchEach(a, b, c, d)
	}
}

// PrefetchAll is PrefetchEach for one or more addresses.
func PrefetchAll(addresses []unsafe.Pointer) {
	if !Portable {
		prefetchAll(addresses)
	}
}

// touch returns a sum, and is not inlined, so that its loads are not dropped.
//
//go:noinline
func touch(table []uint64, indexes []uint32) (sum uint64) {
	for _, i := range indexes {
		sum += table[i]
	}
	return sum
}
