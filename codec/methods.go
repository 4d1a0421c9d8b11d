package codec

import (
	"reflect"

	"flexz/codec/internal/chosen"
	"flexz/codec/internal/lzfg"
	"flexz/lzw"
)

// A number says how a block is coded. Numbers are never reused or redefined.
type number uint8

// The numbers that a level or a fallback names.
const (
	stored       number = 0
	phasedLZW    number = 1
	phasedLZ78   number = 2
	phasedFPA    number = 3
	phasedFPAP   number = 4
	rankedFPAP   number = 5
	huffmanLZFG  number = 9
	adaptiveLZFG number = 10
	chosen2FPAP  number = 11
	chosen4FPAP  number = 12
	chosen6FPAP  number = 13
	mixedBytes   number = 19
)

// A methodRow is all that codec knows of a method.
type methodRow struct {
	number number
	// twin is the number of the same method after the transforms. A method that has one also
	// has the filters, and takes at most MaxBlock bytes.
	twin   number
	kind   lzw.Kind
	suffix string // of its name
	engine engine
	// fallbacks are the other methods that a segment of the twin may have, which is part of
	// the format. A text that the engine codes poorly is tried with each in turn.
	fallbacks []fallback
	// retiredBits is set if only an earlier release wrote the method, with those bits.
	retiredBits int
}

// A fallback is a simpler way to code a text. A learning coder pays for its guesses where
// there is nothing to learn, as in random letters, and the path model overlooks long
// repeats of those.
type fallback struct {
	method number
	effort *lzfg.Effort // nil if readers accept the method, but it is never tried
	// leastRatio, unless it is 0, has it tried just on a text that the engine has shrunk so many times.
	leastRatio int
}

var (
	asDefault  = fallback{method: adaptiveLZFG, effort: &defaultLZFG.effort}
	asLiterals = fallback{method: huffmanLZFG, effort: &lzfg.Effort{Cuts: lzfg.LiteralsOnly}}
	// The byte model takes the long repeats itself, but writes their list as it is.
	forRepeats = fallback{method: adaptiveLZFG, effort: &defaultLZFG.effort, leastRatio: 100}
)

var methods = []methodRow{
	{number: stored, engine: storedEngine{}},
	{number: phasedLZW, kind: lzw.LZW, engine: textbookEngine{}},
	{number: phasedLZ78, kind: lzw.LZ78, engine: textbookEngine{}},
	{number: phasedFPA, kind: lzw.FPA, engine: textbookEngine{}},
	{number: phasedFPAP, kind: lzw.FPAP, engine: fpapEngine{}},
	{number: rankedFPAP, kind: lzw.FPAP, suffix: "+ranked", engine: fpapEngine{ranked: true}},
	{number: 6, kind: lzw.FPAP, suffix: "+model1", engine: fixedEngine{contexts: 1}, retiredBits: 20},
	{number: 7, kind: lzw.FPAP, suffix: "+model2", engine: fixedEngine{contexts: 2}, retiredBits: 22},
	{number: 8, kind: lzw.FPAP, suffix: "+model4", engine: fixedEngine{contexts: 4}, retiredBits: 24},
	{number: huffmanLZFG, twin: 14, kind: lzw.LZFG, suffix: "+huffman", engine: lzfgEngine{lzfg.Huffman}, fallbacks: []fallback{{method: adaptiveLZFG}, asLiterals}},
	{number: adaptiveLZFG, twin: 15, kind: lzw.LZFG, suffix: "+adaptive", engine: lzfgEngine{lzfg.Adaptive}, fallbacks: []fallback{asLiterals}},
	{number: chosen2FPAP, twin: 16, kind: lzw.FPAP, suffix: "+chosen2", engine: chosenEngine{chosen.Scales[0]}, fallbacks: []fallback{asDefault, asLiterals}},
	{number: chosen4FPAP, twin: 17, kind: lzw.FPAP, suffix: "+chosen4", engine: chosenEngine{chosen.Scales[1]}, fallbacks: []fallback{asDefault, asLiterals}},
	{number: chosen6FPAP, twin: 18, kind: lzw.FPAP, suffix: "+chosen6", engine: chosenEngine{chosen.Scales[2]}, fallbacks: []fallback{asDefault, asLiterals}},
	{number: mixedBytes, twin: 20, kind: lzw.LZ77, suffix: "+mixed", engine: bytesEngine{}, fallbacks: []fallback{forRepeats, asLiterals}},
}

// row returns the row that has n as its number or as its twin, or nil.
func (n number) row() *methodRow {
	for i := range methods {
		if row := &methods[i]; row.number == n || row.twin == n && row.hasFilters() {
			return row
		}
	}
	return nil
}

func (row *methodRow) hasFilters() bool { return row.twin != 0 }

func (row *methodRow) sharesTables(other *methodRow) bool {
	return reflect.TypeOf(row.engine) == reflect.TypeOf(other.engine)
}
