package lzfg

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

// reordered returns the same records of about length bytes in a changing order, each
// with one byte that changes too.
func reordered(length, size int) (text []byte) {
	rng, shared := rand.New(rand.NewPCG(1, 1)), sample.Random(0, length/3, 20)
	records := make([][]byte, 60)
	for i := range records {
		own := sample.Random(uint64(i+1), length/3-rng.IntN(8), 20)
		records[i] = fmt.Appendf(nil, "%s%d,%s%s", shared, i, own, bytes.ToUpper(shared))
	}
	for len(text) < size {
		rng.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
		for _, record := range records {
			text = fmt.Appendf(append(text, record...), "%d\n", rng.IntN(5))
		}
	}
	return text
}

func TestReorderedRecordsTakeFewStepsAndFewerBytesThanFlexibly(t *testing.T) {
	for _, length := range []int{60, 90, 120, 150, 180, 210, 300} {
		text := reordered(length, 2500*length)
		var e Encoder
		optimal := encode(&e, text, Adaptive, 0, Effort{Tables: []TableShape{{2, 4, 12}, {4, 8, 16}, {7, 16, 16}}, Cuts: Optimal})
		flexible := encode(new(Encoder), text, Adaptive, 0, Effort{[]TableShape{{3, 4, 15}, {6, 4, 16}}, Flexible, 2})
		assert.Less(t, len(optimal), len(flexible), "records of %d bytes", length)
		assert.Less(t, e.path.steps, 4*len(text), "records of %d bytes", length)

		decoded := make([]byte, len(text))
		require.NoError(t, decode(new(Decoder), decoded, optimal, Adaptive, 0))
		require.True(t, bytes.Equal(text, decoded))
	}
}
