package cpu

// A Vector holds a mixer's inputs, or one set of its weights.
type Vector [16]int16

// Dot returns the sum of x[i] * (a[i] + b[i] + c[i]). Inputs are above -2^15,
// and the sum wraps at 32 bits.
func Dot(x, a, b, c *Vector) int32 {
	if !Portable {
		return dot(x, a, b, c)
	}
	return dotGo(x, a, b, c)
}

// Train adds x[i] * step / 2^15, rounded, to a[i], b[i] and c[i], which stop at
// the ends of their range.
func Train(x, a, b, c *Vector, step int16) {
	if !Portable {
		train(x, a, b, c, step)
		return
	}
	trainGo(x, a, b, c, step)
}

func dotGo(x, a, b, c *Vector) (sum int32) {
	for i, input := range x {
		sum += int32(input) * (int32(a[i]) + int32(b[i]) + int32(c[i]))
	}
	return sum
}

func trainGo(x, a, b, c *Vector, step int16) {
	for i, input := range x {
		change := (int32(input)*int32(step) + 1<<14) >> 15
		a[i], b[i], c[i] = saturate(a[i], change), saturate(b[i], change), saturate(c[i], change)
	}
}

func saturate(weight int16, change int32) int16 {
	return int16(min(max(int32(weight)+change, -1<<15), 1<<15-1))
}
