package cpu

import (
	"unsafe"

	"github.com/klauspost/cpuid/v2"
)

func hasAssembly() bool {
	return cpuid.CPU.Supports(cpuid.AVX2, cpuid.BMI1, cpuid.BMI2, cpuid.LZCNT, cpuid.POPCNT)
}

//go:noescape
func prefetch(table []uint64, indexes []uint32)

//go:noescape
func dot(x, a, b, c *Vector) int32

//go:noescape
func train(x, a, b, c *Vector, step int16)

//go:noescape
func prefetchEach(a, b, c, d unsafe.Pointer)
