//go:build !amd64 || purego || noasm

package fingerprint

func (p *Parser) guess(first, last int) match { return p.guessGo(first, last) }
