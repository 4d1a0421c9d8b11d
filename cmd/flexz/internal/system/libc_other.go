//go:build unix && (!linux || !cgo)

package system

// SpareAddressSpace has work to do only where the C library starts the threads.
func SpareAddressSpace() {}

func reserveStacks(int64) int64 { return 0 }
