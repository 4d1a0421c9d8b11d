package codes

import "sync/atomic"

// A Progress tells another goroutine how far an engine has come with a text of Size
// bytes, which stands for the bytes From to To of a block. Nobody watches a nil one.
type Progress struct {
	Done           *atomic.Int64
	From, To, Size int

	at int64
}

// Store says that so many bytes of the text are behind.
func (p *Progress) Store(at int64) {
	if p == nil {
		return
	}
	p.at = at
	if span := p.To - p.From; span != p.Size {
		at = at * int64(span) / int64(p.Size)
	}
	p.Done.Store(int64(p.From) + at)
}

// Add says that so many more are. It is called for each phrase, so it stores only now and then.
func (p *Progress) Add(more int64) {
	const step = 1 << 12
	switch {
	case p == nil:
	case p.at%step+more >= step || p.at+more >= int64(p.Size):
		p.Store(p.at + more)
	default:
		p.at += more
	}
}
