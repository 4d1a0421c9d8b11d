package lzwcode

// A Packer turns codes into bytes, minding widths and padding.
type Packer struct {
	Dialect Dialect
	Out     []byte
	Count   int64 // codes since the clear
	pending uint64
	held    int // bits in pending
}

// Restart empties Out, and starts it with so many zero bits.
func (p *Packer) Restart(zeros int) {
	p.Out, p.pending, p.held = append(p.Out[:0], make([]byte, zeros/8)...), 0, zeros%8
}

// Put writes codes.
func (p *Packer) Put(codes ...uint16) {
	d, reversed := p.Dialect, p.Dialect.HighBitFirst()
	for _, code := range codes {
		width := d.Width(int(min(p.Count, 1<<16)))
		p.Count++
		if reversed {
			p.pending = p.pending<<width | uint64(code)
			for p.held += width; p.held >= 8; p.held -= 8 {
				p.Out = append(p.Out, byte(p.pending>>(p.held-8)))
			}
			continue
		}
		p.pending |= uint64(code) << p.held
		for p.held += width; p.held >= 8; p.held -= 8 {
			p.Out = append(p.Out, byte(p.pending))
			p.pending >>= 8
		}
	}
}

// Clear writes a clear code, and the padding after it.
func (p *Packer) Clear() {
	p.Put(uint16(p.Dialect.Clear()))
	for p.Dialect.IsZ() && p.Count%8 != 0 {
		p.Put(0)
	}
	p.Count = 0
}

// Finish ends the stream.
func (p *Packer) Finish() {
	if !p.Dialect.IsZ() {
		p.Put(uint16(p.Dialect.Clear() + 1))
	}
	p.Flush()
}

// Flush pads the last byte with zeros.
func (p *Packer) Flush() {
	if p.held > 0 && p.Dialect.HighBitFirst() {
		p.pending <<= 8 - p.held
	}
	if p.held > 0 {
		p.Out = append(p.Out, byte(p.pending))
	}
}
