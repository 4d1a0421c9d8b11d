//go:build !(amd64 || arm64) || purego || noasm

package cpu

import "unsafe"

func hasAssembly() bool { return false }

func prefetch(table []uint64, indexes []uint32) { touch(table, indexes) }

func dot(x, a, b, c *Vector) int32 { return dotGo(x, a, b, c) }

func train(x, a, b, c *Vector, step int16) { trainGo(x, a, b, c, step) }

func prefetchEach(_, _, _, _ unsafe.Pointer) {}

func prefetchAll([]unsafe.Pointer) {}
