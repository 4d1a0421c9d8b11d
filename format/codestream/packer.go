package codestream

// packer turns codes into bytes, minding widths and padding.
type packer struct {
	dialect Dialect
	out     []byte
	pending uint64
	held    int   // bits in pending
	count   int64 // codes since the clear
}

func (p *packer) put(codes ...uint16) {
	d, reversed := p.dialect, p.dialect.highBitFirst()
	for _, code := range codes {
		width := d.width(int(min(p.count, 1<<16)))
		p.count++
		if reversed {
			p.pending = p.pending<<width | uint64(code)
			for p.held += width; p.held >= 8; p.held -= 8 {
				p.out = append(p.out, byte(p.pending>>(p.held-8)))
			}
			continue
		}
		p.pending |= uint64(code) << p.held
		for p.held += width; p.held >= 8; p.held -= 8 {
			p.out = append(p.out, byte(p.pending))
			p.pending >>= 8
		}
	}
}

func (p *packer) clear() {
	p.put(uint16(p.dialect.clear()))
	for p.dialect.isZ() && p.count%8 != 0 {
		p.put(0)
	}
	p.count = 0
}

func (p *packer) finish() {
	if !p.dialect.isZ() {
		p.put(uint16(p.dialect.clear() + 1))
	}
	p.flush()
}

// flush pads the last byte with zeros.
func (p *packer) flush() {
	if p.held > 0 && p.dialect.highBitFirst() {
		p.pending <<= 8 - p.held
	}
	if p.held > 0 {
		p.out = append(p.out, byte(p.pending))
	}
}
