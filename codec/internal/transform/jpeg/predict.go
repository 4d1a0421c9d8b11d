package jpeg

import "flexz/internal/cpu"

// A frequency is where a coefficient lies in its block, and the zigzag numbers of those around it.
type frequency struct {
	across, down uint8
	sort         sort
	// Those that are coded before it, and two that are not.
	right, below, diagonal, twoRight, twoBelow uint8
	left, above                                uint8
}

var frequencies = func() (all [blockSize]frequency) {
	number := func(across, down int) uint8 {
		sum := across + down
		if min(across, down) < 0 || max(across, down) > 7 || sum == 0 {
			return blockSize
		}
		along := [2]int{across, down}[sum%2]
		if sum < 8 {
			return uint8(sum*(sum+1)/2 + along)
		}
		return uint8(blockSize - (15-sum)*(16-sum)/2 + along - (sum - 7))
	}
	for i := 1; i < blockSize; i++ {
		u, v := i%8, i/8
		all[number(u, v)] = frequency{
			uint8(u), uint8(v), sort(toBit(u == 0 || v == 0)),
			number(u+1, v), number(u, v+1), number(u+1, v+1), number(u+2, v), number(u, v+2), number(u-1, v), number(u, v-1),
		}
	}
	return all
}()

// atEdge is what each cosine comes to just past its first sample, where that of DC is 256.
var atEdge = [8]int32{256, 365, 371, 371, 352, 305, 227, 122}

const (
	bias       = 512
	mostNoted  = 1<<10 - 1 // of a magnitude in a memo
	signWeight = 7         // the shift of a memo's sign, as an input
)

// A blockModel codes one block: where its last AC coefficient is, the coefficients from there
// back, and then DC. In that order, all that tells how the block meets its neighbours is known
// by the time of each coefficient in the first row or column.
type blockModel struct {
	*model
	colour *colourWeights
	plane  *plane
	neighbourhood
	here *memo

	top, side [8]int32 // as a memo's bottom and right, for the coefficients so far
	recent    int32    // a moving average of their magnitudes, in 16ths
	agreement int32    // a moving sum of their signs, times those in the plane before
}

func (c *blockModel) code(b *block) {
	last := c.codeLast(b.last())
	if last > 0 && c.plane.lowBit[last] == noScan {
		c.damaged = true
		return
	}
	c.here.last, c.recent = int32(last), 16
	for k := last; k > 0; k-- {
		if c.plane.lowBit[k] != noScan {
			b[k] = c.codeAC(b[k], k, last)
		}
	}
	if c.plane.lowBit[0] != noScan {
		b[0] = c.codeDC(b[0])
	}
}

// codeLast halves the range six times. The inputs say how the neighbours compare with its middle.
func (c *blockModel) codeLast(last int) (coded int) {
	above, left, before := c.above.last, c.left.last, c.before.last
	level := (log(3*(above+left)+c.aboveLeft.last+c.aboveRight.last+8) - log(8)) >> 6
	evidence := [...]int16{
		log(2*above + 4), log(2*left + 4), log(2*c.aboveLeft.last + 4), log(2*c.aboveRight.last + 4), log(2*before + 4),
		log(c.above.count + c.left.count + 2), log(2*c.before.count + 2),
	}
	x := &c.inputs
	*x = cpu.Vector{bias}
	for depth := range lastBits {
		middle := int32(coded + blockSize/2>>depth)
		for i, e := range evidence {
			x[4+i] = e - log(2*middle+3)
		}
		x[1], x[2], x[3] = int16((above-middle)>>31|1)<<8, int16((left-middle)>>31|1)<<8, int16((before-middle)>>31|1)<<8
		w := c.colour
		if c.decide(last >= int(middle), &w.reaches[middle], &w.reachesByDepth[depth], &w.reachesByLevel[min(level, levels-1)][depth]) {
			coded = int(middle)
		}
	}
	return coded
}

// gaps returns the values, in 16ths, with which a coefficient would make the block's edges meet those above and on the left.
func (c *blockModel) gaps(across, down uint8, step int32) (above, left int32) {
	return (c.above.bottom[across&7] - c.top[across&7]) / (16 * step), (c.left.right[down&7] - c.side[down&7]) / (16 * step)
}

// expect returns the logarithm of an expected magnitude, and what to add to an input's for it to be relative to that.
func expect(sum int32) (expected, relative int16) {
	expected = log(sum+2) - log(2)
	return expected, log(4) - expected
}

// pull is the input for a gap's say in the sign of a magnitude.
func pull(gap, magnitude int32) int16 {
	return min(log(abs(gap)+4*magnitude+8)-log(4*magnitude+8), 1<<11-1) * int16(gap>>31|1)
}

func (m *memo) at(k uint8) int32 { return int32(m.magnitudes[min(k, blockSize)]) }

func (m *memo) signAt(k uint8) int16 { return int16(m.signs[min(k, blockSize)]) << signWeight }

func (c *blockModel) codeAC(value int16, place, last int) int16 {
	k, here, x := uint8(place)%blockSize, c.here, &c.inputs
	f, step := &frequencies[k], c.plane.steps[k]
	above, left, corners := c.above.at(k), c.left.at(k), c.aboveLeft.at(k)+c.aboveRight.at(k)
	right, below, farther := here.at(f.right), here.at(f.below), here.at(f.diagonal)+here.at(f.twoRight)+here.at(f.twoBelow)
	sum, gap := 8*(above+left+right+below)+3*(corners+farther)+c.recent, int32(0)
	if f.sort == border {
		gapAbove, gapLeft := c.gaps(f.across, f.down, step)
		if gap = abs(gapLeft); f.down == 0 {
			gap = abs(gapAbove)
		}
		sum = (3*sum + 6*gap) / 4
	}
	expected, relative := expect(sum / 2)
	x[0] = bias
	x[1], x[2], x[3] = log(4*above+2)+relative, log(4*left+2)+relative, log(2*corners+2)+relative
	x[4], x[5], x[6] = log(4*right+2)+relative, log(4*below+2)+relative, log(2*farther+2)+relative
	x[7], x[8], x[9] = log(c.recent>>2+2)+relative, log(4*c.before.at(k)+2)+relative, log(gap>>2+2)+relative
	x[10] = log(c.above.at(f.left)+c.above.at(f.above)+c.left.at(f.left)+c.left.at(f.above)+2) + relative
	x[11], x[12], x[13] = log(4*here.at(k+1)+2)+relative, log(int32(last-place)+1)-log(8), log(c.above.count+c.left.count+2)-log(4*here.count+int32(place)+2)
	magnitude := c.magnitude(abs(int32(value)), int(toBit(place == last)), f.sort, place, expected)
	noted := min(magnitude, mostNoted)
	here.magnitudes[k], c.recent = uint16(noted), c.recent+(16*noted-c.recent)>>2
	if magnitude == 0 {
		return 0
	}

	gapAbove, gapLeft := c.gaps(f.across, f.down, step)
	before := int32(c.before.signs[k])
	*x = cpu.Vector{}
	x[0], x[1], x[2] = bias/4, pull(gapAbove, magnitude), pull(gapLeft, magnitude)
	x[3], x[4], x[5] = c.above.signAt(k), c.left.signAt(k), c.before.signAt(k)
	x[6], x[7], x[8] = here.signAt(f.twoRight), here.signAt(f.twoBelow), int16(before*c.agreement*3)
	sign := c.sign(value < 0, f.sort, place, magnitude)
	here.count, c.agreement = here.count+1, c.agreement+4*sign*before-c.agreement>>3

	size := sign * min(magnitude*step, 1<<15)
	across, down := f.across&7, f.down&7
	top, side := size*atEdge[down], size*atEdge[across]
	c.top[across], here.bottom[across] = c.top[across]+top, here.bottom[across]+top*(1-2*int32(down&1))
	c.side[down], here.right[down] = c.side[down]+side, here.right[down]+side*(1-2*int32(across&1))
	return int16(sign * magnitude)
}

// codeDC codes how far DC is from the mean of its two gaps. The edge that fits better has more say.
func (c *blockModel) codeDC(value int16) int16 {
	here, step := c.here, c.plane.steps[0]
	gapAbove, gapLeft := c.gaps(0, 0, step)
	var misfitAbove, misfitLeft int32
	for i := range uint8(3) {
		above, left := c.gaps(i+1, i+1, step)
		misfitAbove, misfitLeft = misfitAbove+abs(above), misfitLeft+abs(left)
	}
	const trust = 128
	mean := gapLeft + int32(int64(gapAbove-gapLeft)*int64(misfitLeft+trust)/int64(misfitAbove+misfitLeft+2*trust))
	guess := (mean + 8) >> 4
	fraction, spread := mean-guess<<4, abs(gapAbove-gapLeft)>>2
	above, left, corners := c.above.at(0), c.left.at(0), c.aboveLeft.at(0)+c.aboveRight.at(0)
	expected, relative := expect(6*(above+left) + 3*corners + spread + min(misfitAbove, misfitLeft)>>2)
	c.inputs = cpu.Vector{
		bias, int16(abs(fraction)) << 6, log(here.count+1) - log(8),
		log(4*above+2) + relative, log(4*left+2) + relative, log(2*corners+2) + relative, log(spread+2) + relative,
		log(misfitAbove>>3+2) + relative, log(misfitLeft>>3+2) + relative, log(4*c.before.at(0)+2) + relative,
		log(4*here.at(1)+2) + relative, log(4*here.at(2)+2) + relative, log(c.recent>>2+2) + relative,
	}
	miss := int32(value - int16(guess))
	magnitude := c.magnitude(abs(miss), 0, dc, 0, expected)
	if here.magnitudes[0] = uint16(min(magnitude, mostNoted)); magnitude > 0 {
		c.inputs = cpu.Vector{
			bias / 4, int16(fraction) << 6, pull(gapAbove-mean, magnitude), pull(gapLeft-mean, magnitude),
			c.above.signAt(0), c.left.signAt(0), c.before.signAt(0), c.aboveLeft.signAt(0), c.aboveRight.signAt(0),
			here.signAt(3), here.signAt(5),
		}
		guess += magnitude * c.sign(miss < 0, dc, 0, magnitude)
	}
	size := int32(int16(guess)) * step * atEdge[0]
	here.bottom[0], here.right[0] = here.bottom[0]+size, here.right[0]+size
	return int16(guess)
}
