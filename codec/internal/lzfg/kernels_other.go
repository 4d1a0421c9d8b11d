//go:build !amd64 || purego || noasm

package lzfg

func (x *matchFinder) search(first, count int) { x.searchGo(first, count) }

func (e *Encoder) cutFastTo(end int, flexible bool) { e.cutFastToGo(end, flexible) }

func (*matchFinder) prefetch(_, _ int) {}

func (x *matchFinder) insert(key uint64, e entry) { x.insertGo(key, e) }

func (p pair) code(symbol uint32) interval { return p.codeGo(symbol) }

func (*Decoder) adaptiveFastPath(int) leftover { return nothingLeft }

func (*Decoder) huffmanFastPath() leftover { return nothingLeft }
