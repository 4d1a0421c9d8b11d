//go:build !amd64

package fingerprint

func (p *Parser) guess(first, last int) match { return p.guessGo(first, last) }
