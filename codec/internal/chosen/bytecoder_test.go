package chosen

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/cpu"
	"flexz/internal/sample"
	"flexz/lzw"
)

func encodeBytes(c *ByteCoder, text []byte, tableBits int, effort Effort) []byte {
	return c.Encode(nil, text, codes.Job{Config: lzw.Config{Bits: tableBits}, Limit: math.MaxInt}, effort)
}

// The smallest table has contexts evict each other's slots all the time.
func TestTheAssemblyAndItsTwinSpellAlike(t *testing.T) {
	defer func(was bool) { cpu.Portable = was }(cpu.Portable)
	native := cpu.Portable
	short := slices.Concat(sample.Words(1, 5000), sample.X86(1, 5000), sample.Log(1, 5000))
	var c ByteCoder
	for contexts := 1; contexts <= mostByteContexts; contexts++ {
		text, effort, tableBits := short, Effort{contexts, 255 >> (contexts % 8)}, 9+contexts%2*13
		if contexts == 4 {
			text = sample.Periodic(short, shortestShaped)
		}
		cpu.Portable = native
		payload := encodeBytes(&c, text, tableBits, effort)
		for _, cpu.Portable = range []bool{native, true} {
			got := sample.Random(1, len(text), 256)
			_, err := c.Decode(got, payload, tableBits, len(got), nil)
			require.NoError(t, err)
			require.True(t, bytes.Equal(text, got), "%+v", effort)
		}
		require.Equal(t, payload, encodeBytes(&c, text, tableBits, effort), "%+v", effort)
	}
}

// pathOf returns the nodes that spell b.
func pathOf(t *testing.T, tree *byteTree, b byte) (path []treeNode) {
	n := tree.root
	for n < leaf {
		path = append(path, tree.nodes[n])
		n = tree.nodes[n].children[flag(uint32(b) >= tree.nodes[n].split)]
	}
	require.EqualValues(t, leaf+int(b), n)
	return path
}

func TestATreeGivesCommonBytesShortPaths(t *testing.T) {
	for name, c := range map[string]struct {
		text []byte
		most float64 // decisions for each byte
	}{
		"words": {sample.Words(1, 50_000), 5}, "zeros": {make([]byte, 99), 0}, "one letter": {[]byte("zzz"), 1}, "noise": {sample.Random(1, 50_000, 256), 8},
	} {
		var counts [256]int
		for _, b := range c.text {
			counts[b]++
		}
		var sent, received byteTree
		coder := rangecoder.NewEncoder(nil)
		sent.code(coder, counts)
		received.code(rangecoder.NewDecoder(coder.Finish()), [256]int{})
		require.Equal(t, sent, received, name)
		decisions := 0
		for b, count := range counts {
			if count > 0 {
				decisions += count * len(pathOf(t, &sent, byte(b)))
			}
		}
		assert.LessOrEqual(t, float64(decisions)/float64(len(c.text)), c.most, name)
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	payload := encodeBytes(new(ByteCoder), sample.Words(1, 99), 9, Effort{2, 8})
	for _, head := range []string{"\x00", "\x08\x00", "\x08\x0C", "\x08\x02\x1D"} {
		_, err := new(ByteCoder).Decode(make([]byte, 99), append([]byte(head), payload[len(head):]...), 9, 99, nil)
		assert.Error(t, err, "%q", head)
	}
}
