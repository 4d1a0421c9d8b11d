//go:build !amd64 || purego || noasm

package lzfg

func (x *index) search(first, count int) { x.searchGo(first, count) }

func (e *Encoder) hurry(end int, flexible bool) { e.hurryGo(end, flexible) }

func (*index) prefetch(_, _ int) {}

func (x *index) shelve(key uint64, e entry) { x.shelveGo(key, e) }

func (p pair) take(symbol uint32) step { return p.takeGo(symbol) }

func (*Decoder) hurryAdaptive(int) leftover { return nothingLeft }

func (*Decoder) hurryHuffman() leftover { return nothingLeft }
