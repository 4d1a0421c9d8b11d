package deflate

import (
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// Each stream in testdata has its side information in hex: for all of it, and for each half.
// Those files stand for archives that exist, so they are never written again.
func TestGoldenSideInformation(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.deflate")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var h harness
	for _, path := range paths {
		src := testenv.Read(t, path)
		sides := strings.Fields(string(testenv.Read(t, strings.TrimSuffix(path, "deflate")+"side")))
		s := opened(&h.streams[0])
		for i, part := range [][]byte{src, src[:len(src)/2], src[len(src)/2:]} {
			if i == 1 {
				s = opened(&h.streams[0])
			}
			side, err := hex.DecodeString(sides[i])
			require.NoError(t, err)
			rebuilt := make([]byte, len(part))
			require.True(t, h.decoder.Rebuild(rebuilt, s.Next(nil, part, 1<<20).Text, side), path)
			require.Equal(t, part, rebuilt, path)
		}
		assert.LessOrEqual(t, h.roundTrip(t, src, 1<<20).side, len(sides[0])/2, "%s takes more than it did", path)
	}
}

// The golden streams are too short to reach the limits of most presets. So this pins
// each one's parse, and its work, on a longer text that can use the work up.
func TestPredictionsNeverChange(t *testing.T) {
	text := slices.Concat(sample.Random(9, 40_000, 3), mixedText(12_000))
	var w predictor
	var sums []uint32
	exhausted := false
	for preset := range presets {
		w.reset(text, usual(preset).rules())
		w.beginTokens(0)
		sum := crc32.NewIEEE()
		for at := 0; at < len(text); {
			var p prediction
			w.predict(&p, at, len(text))
			_, _ = fmt.Fprint(sum, p.here.length, p.here.distance, p.next.length, w.work)
			exhausted = exhausted || w.work <= 0
			if p.literal {
				w.passLiteral(&p, at)
				at++
			} else {
				w.passMatch(at, p.here.length)
				at += p.here.length
			}
		}
		sums = append(sums, sum.Sum32())
	}
	assert.True(t, exhausted)
	assert.Equal(t, []uint32{
		0xf7d4c844, 0x11fa6a5e, 0x5a30816c, 0x9b484387, 0x58a0dfa7, 0x28020e08, 0xb8cbae1a, 0xc2d53efa,
		0xc641d01b, 0xb0846e23, 0xc51dc844, 0x6d480317, 0x03fc5753, 0xcf0d6c42, 0x01713521, 0x741c350a,
		0x2f24902b, 0x2f24902b, 0xbf317f92, 0x4b80c2b7, 0x497bbde3, 0x6b9e75e6,
	}, sums)
}
