//go:build (amd64 || arm64) && !purego && !noasm

package cpu

import (
	"runtime"
	"unsafe"

	"github.com/klauspost/cpuid/v2"
)

// hasAssembly asks nothing of arm64, where Go itself needs NEON.
func hasAssembly() bool {
	return runtime.GOARCH == "arm64" || cpuid.CPU.Supports(cpuid.AVX2, cpuid.BMI1, cpuid.BMI2, cpuid.LZCNT, cpuid.POPCNT)
}

//go:noescape
func prefetch(table []uint64, indexes []uint32)

//go:noescape
func dot(x, a, b, c *Vector) int32

//go:noescape
func train(x, a, b, c *Vector, step int16)

//go:noescape
func prefetchEach(a, b, c, d unsafe.Pointer)

//go:noescape
func prefetchAll(addresses []unsafe.Pointer)
