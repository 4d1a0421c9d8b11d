package lzfg

import (
	"encoding/binary"
	"math/bits"
	"runtime"

	"github.com/klauspost/compress/fse"
)

// huff0HasAssembly says where huff0 decodes with assembly. It has no switch for that
// at run time, and does not know the tag purego.
const huff0HasAssembly = runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64"

const longestHuffmanCode = 11

// huff0Twin is the Go twin of huff0's decoder (RFC 8878, section 4.2).
type huff0Twin struct {
	// codes is indexed by the next longestHuffmanCode bits.
	codes   [1 << longestHuffmanCode]struct{ symbol, width byte }
	weights [256]byte
	scratch *fse.Scratch
}

// readWeights returns all weights but the last, which the others imply.
func (t *huff0Twin) readWeights(table []byte) []byte {
	header, table := int(table[0]), table[1:]
	if header < 128 {
		if t.scratch == nil {
			t.scratch = &fse.Scratch{DecompressLimit: len(t.weights) - 1}
		}
		t.scratch.Out = t.weights[:0]
		weights, _ := fse.Decompress(table[:header], t.scratch) // as huff0 has just done
		return weights
	}
	weights := t.weights[:header-127]
	for i := range weights {
		weights[i] = table[i/2] >> (4 - i%2*4) & 15
	}
	return weights
}

// load takes a table that huff0.ReadTable has accepted.
func (t *huff0Twin) load(table []byte) {
	weights, total := t.readWeights(table), uint(0)
	for _, weight := range weights {
		total += 1 << weight >> 1
	}
	longest := bits.Len(total)
	weights = append(weights, byte(bits.Len(1<<longest-total)))
	codes := t.codes[:]
	for width := longest; width > 0; width-- {
		for symbol, weight := range weights {
			if int(weight) == longest+1-width {
				count := len(t.codes) >> width
				for i := range codes[:count] {
					codes[i].symbol, codes[i].width = byte(symbol), byte(width)
				}
				codes = codes[count:]
			}
		}
	}
}

// decompress fills stream from one bit stream, or from a jump table and four.
func (t *huff0Twin) decompress(stream, data []byte) error {
	const jumpTable = 6
	ok := true
	if len(stream) >= splitFrom {
		if len(data) < jumpTable {
			return errStreams
		}
		sizes, quarter := data[:jumpTable], (len(stream)+3)/4
		for data = data[jumpTable:]; ok && len(sizes) > 0; sizes = sizes[2:] {
			size := min(int(binary.LittleEndian.Uint16(sizes)), len(data))
			ok = t.decode(stream[:quarter], data[:size])
			stream, data = stream[quarter:], data[size:]
		}
	}
	if !ok || !t.decode(stream, data) {
		return errStreams
	}
	return nil
}

// decode reads data backwards from its highest set bit, and reports whether that
// filled out exactly.
func (t *huff0Twin) decode(out, data []byte) bool {
	if len(data) == 0 || data[len(data)-1] == 0 {
		return false
	}
	// The top of window holds the next bits. held goes below 0 if data runs out.
	last, data := data[len(data)-1], data[:len(data)-1]
	held := bits.Len8(last) - 1
	window := uint64(last) << (64 - held)
	for i := range out {
		if held < longestHuffmanCode {
			for ; held <= 56 && len(data) > 0; held += 8 {
				window |= uint64(data[len(data)-1]) << ((56 - held) & 63)
				data = data[:len(data)-1]
			}
		}
		code := t.codes[window>>(64-longestHuffmanCode)]
		out[i], window, held = code.symbol, window<<(code.width&63), held-int(code.width)
	}
	return held == 0 && len(data) == 0
}
