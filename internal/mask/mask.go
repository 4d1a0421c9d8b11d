// Package mask turns comparisons into words of all ones or all zeros. They stand in
// for the branches of a loop that the processor could not predict.
package mask

// Equal returns all ones if a is b, and otherwise 0.
func Equal(a, b uint32) uint32 { return uint32((uint64(a^b) - 1) >> 32) }

// Below returns all ones if a is less than b, and otherwise 0.
func Below(a, b uint32) uint32 { return uint32((uint64(a) - uint64(b)) >> 32) }

// Select returns a where mask has ones, and b elsewhere.
func Select(mask, a, b uint32) uint32 { return b ^ (a^b)&mask }
