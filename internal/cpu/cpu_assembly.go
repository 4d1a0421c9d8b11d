//go:build (amd64 || arm64) && !purego && !noasm

package cpu

import "unsafe"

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
