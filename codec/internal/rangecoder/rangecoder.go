// Package rangecoder is a binary arithmetic coder, in integers only.
//
// One type both encodes and decodes, so that a model is written once and its
// two directions cannot drift apart.
package rangecoder

// An Interval is what each bit narrows. A model in assembly may do that by itself, and then
// calls Renormalise.
type Interval struct {
	Low, High uint32
	Value     uint32 // the decoder's next four bytes
}

// A Coder codes bits by their chances.
type Coder struct {
	Interval
	data     []byte
	pos      int
	decoding bool
}

// NewEncoder returns a coder that appends to out.
func NewEncoder(out []byte) *Coder { return &Coder{Interval: Interval{High: 1<<32 - 1}, data: out} }

// NewDecoder returns a coder that reads in, and zeros after it.
func NewDecoder(in []byte) *Coder {
	c := &Coder{Interval: Interval{High: 1<<32 - 1}, data: in, decoding: true}
	for range 4 {
		c.fetch()
	}
	return c
}

// Decoding reports whether c ignores the bits it is given and returns its own.
func (c *Coder) Decoding() bool { return c.decoding }

// Code codes a bit that is 1 with chance one/65536, where 0 < one < 65536, and
// returns it.
func (c *Coder) Code(bit, one uint32) uint32 {
	mid := c.Low + uint32(uint64(c.High-c.Low)*uint64(one)>>16)
	if c.decoding {
		bit = uint32((uint64(mid)-uint64(c.Value))>>63) ^ 1
	}
	c.High ^= (c.High ^ mid) & -bit
	c.Low ^= (c.Low ^ (mid + 1)) & (bit - 1)
	c.Renormalise()
	return bit
}

// Renormalise shifts out the top bytes that are settled.
func (c *Coder) Renormalise() {
	if (c.Low^c.High)>>24 == 0 {
		c.shift()
	}
}

func (c *Coder) shift() {
	for (c.Low^c.High)>>24 == 0 {
		if c.decoding {
			c.fetch()
		} else {
			c.data = append(c.data, byte(c.Low>>24))
		}
		c.Low, c.High = c.Low<<8, c.High<<8|255
	}
}

func (c *Coder) fetch() {
	c.Value <<= 8
	if c.pos < len(c.data) {
		c.Value |= uint32(c.data[c.pos])
	}
	c.pos++
}

// Len returns the bytes that an encoder has so far.
func (c *Coder) Len() int { return len(c.data) }

// Finish ends an encoding and returns all its bytes.
func (c *Coder) Finish() []byte { return append(c.data, byte(c.Low>>24)+1) }

// Unread returns how many bytes a decoder has left if the encoding ends here.
// It is negative if the input was too short.
func (c *Coder) Unread() int { return len(c.data) - (c.pos - 3) }

// PastEnd reports whether a decoder has taken in zeros from after its input. Until
// then its bits are right, even if the input was cut short.
func (c *Coder) PastEnd() bool { return c.pos > len(c.data) }

// A Bit is the adaptive chance of a 1, less one half. Zero is ready for use.
type Bit int16

// Adaptive codes a bit with b's chance, and moves that 1/64 of the way to it.
func (c *Coder) Adaptive(b *Bit, bit uint32) uint32 {
	const limit = 1<<15 - 64
	bit = c.Code(bit, uint32(int32(*b)+1<<15))
	*b += Bit((int32(bit)*2*limit - limit - int32(*b)) >> 6)
	return bit
}

// Symbol codes a value below len(tree), a power of two, highest bit first. Each
// bit has its own chance for every value of the bits before it.
func (c *Coder) Symbol(tree []Bit, value uint32) uint32 {
	node := uint32(1)
	for place := uint32(len(tree)) >> 1; place > 0; place >>= 1 {
		node = node<<1 | c.Adaptive(&tree[node], min(value&place, 1))
	}
	return node - uint32(len(tree))
}
