package report

import (
	"fmt"

	"flexz/lzw"
)

// A Dict is a dictionary, and the name by which the user asked for it. Text for
// people uses that name. JSON and CSV use Kind's, so that it is always the same.
type Dict struct {
	lzw.Config
	Name string
}

func (d Dict) describe() string {
	switch {
	case (d.Kind == lzw.LZ77 || d.Kind == lzw.Triples) && d.Longest > 0:
		return fmt.Sprintf("%s, window %d, longest match %d", d.Name, d.WindowSize(), d.Longest)
	case d.Kind == lzw.LZ77 || d.Kind == lzw.Triples:
		return fmt.Sprintf("%s, window %d", d.Name, d.WindowSize())
	case d.Kind == lzw.Static:
		return d.Name
	case d.Bits == 0:
		return d.Name + ", unbounded"
	case d.Kind == lzw.LZFG || d.Kind == lzw.Semistatic:
		return fmt.Sprintf("%s, %d bits", d.Name, d.Bits)
	}
	return fmt.Sprintf("%s, %d bits, %v", d.Name, d.Bits, d.Full)
}

func hasTries(kind lzw.Kind) bool { return kind != lzw.LZ77 && kind != lzw.Triples && kind != lzw.LZFG }

// hasTriePair is true of the dictionaries that are parsed by extend and contract.
func hasTriePair(kind lzw.Kind) bool { return hasTries(kind) && kind != lzw.LZMW }
