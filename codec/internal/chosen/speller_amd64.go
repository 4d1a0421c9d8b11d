//go:build !purego && !noasm

package chosen

import (
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/cpu"
)

// These give the assembly what other packages declare.
type interval rangecoder.Interval

const maxOdds = pathmodel.MaxOdds

func (p *speller) walk() {
	if cpu.Portable {
		p.walkGo()
		return
	}
	walkAssembly(p, (*interval)(&p.coder.Interval), &pathmodel.Squash, p.coder.Decoding())
	p.coder.Renormalise()
}

// walkAssembly also returns once the coder has a byte to shift.
//
//go:noescape
func walkAssembly(p *speller, coder *interval, squash *[2*maxOdds + 1]uint16, decoding bool)
