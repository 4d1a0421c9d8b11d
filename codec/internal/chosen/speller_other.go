//go:build !amd64 || purego || noasm

package chosen

func (p *speller) walk() { p.walkGo() }
