//go:build !purego && !noasm

package cpu

// Go itself needs NEON on arm64.
func hasAssembly() bool { return true }
