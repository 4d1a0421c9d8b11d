package filter

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

// requireUndone takes a plan through its bytes, as a decoder gets it.
func requireUndone(t *testing.T, text []byte, plan Plan) (filtered []byte) {
	t.Helper()
	var f Filter
	filtered = slices.Clone(f.Apply(text, plan))
	parsed, rest, err := Parse(append(plan.Append(nil), 7), len(text))
	require.NoError(t, err)
	require.Equal(t, []byte{7}, rest)
	back := slices.Clone(filtered)
	f.Undo(back, parsed)
	require.True(t, bytes.Equal(text, back), "%+v", plan)
	return filtered
}

// requireDecided spoils all but n of the filtered bytes.
func requireDecided(t *testing.T, text, filtered []byte, plan Plan, n int) (decided int) {
	t.Helper()
	back := slices.Clone(filtered)
	for i := n; i < len(back); i++ {
		back[i] = ^back[i] + byte(i%3)
	}
	new(Filter).Undo(back, plan)
	decided = plan.Decided(n)
	require.True(t, bytes.Equal(text[:decided], back[:decided]), "%+v, %d bytes", plan, n)
	return decided
}

// The bytes are those that the filters look for, so that operands overlap each
// other and the ends of the part.
func TestEveryFilterIsUndoneOnEveryShortPart(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	letters := []byte{0, 0, 0xFF, 0xFF, 0xE8, 0x8B, 0x05, 0x94, 0x97, 0x90, 0xB0, 0x80, 1}
	changed := map[kind]int{}
	for range 20_000 {
		text := make([]byte, 1+rng.IntN(80))
		for i := range text {
			text[i] = letters[rng.IntN(len(letters))]
		}
		p := part{start: rng.IntN(min(len(text), 5)), kind: x86 + kind(rng.IntN(3))}
		p.end = max(len(text)-rng.IntN(3), p.start)
		if p.kind == records {
			p.layout = layout{word(rng.IntN(int(words))), [2]int{rng.IntN(5), rng.IntN(12)}, rng.IntN(14)}
		} else {
			p.origin = rng.Uint32()
		}
		filtered := requireUndone(t, text, Plan{p})
		requireDecided(t, text, filtered, Plan{p}, rng.IntN(len(text)+1))
		require.Equal(t, text[:p.start], filtered[:p.start])
		require.Equal(t, text[p.end:], filtered[p.end:])
		if !bytes.Equal(text, filtered) {
			changed[p.kind]++
		}
	}
	for k := x86; k < kinds; k++ {
		assert.Greater(t, changed[k], 1000, k)
	}
}

func TestColumnsAreUndoneAcrossTiles(t *testing.T) {
	text := sample.Random(1, 2*tileSize+1001, 256)
	for _, columns := range []int{3, 4, maxColumns} {
		plan := Plan{{start: 1, end: len(text), kind: records, layout: layout{big16, [2]int{1, 700}, columns}}}
		filtered := requireUndone(t, text, plan)
		assert.Equal(t, 1, requireDecided(t, text, filtered, plan, tileSize/2))
		assert.InDelta(t, tileSize, requireDecided(t, text, filtered, plan, tileSize*3/2), 4)
		assert.InDelta(t, 2*tileSize-10*columns, requireDecided(t, text, filtered, plan, 1+tileSize/columns*columns*2-10), 8)
	}
}

func TestPartsAreFoundByContentAtAnyOffset(t *testing.T) {
	const size = 10 * window
	for want, data := range map[kind][]byte{x86: sample.X86(1, size), arm64: sample.ARM64(1, size), records: sample.Grid(1, size, 300, 4, true)} {
		for _, offset := range []int{0, 512, window + 1, 2*window - 2} {
			text := slices.Concat(sample.Words(1, offset), data, sample.Words(2, 2*window))
			var f Filter
			plan, covered := f.Choose(text), 0
			for _, p := range plan {
				assert.Equal(t, want, p.kind, "offset %d", offset)
				covered += p.end - p.start
			}
			assert.InDelta(t, size, covered, 2*window, "kind %d at %d", want, offset)
			assert.Less(t, f.estimate(requireUndone(t, text, plan), 16), f.estimate(text, 16), "kind %d at %d", want, offset)
		}
	}
}

func TestAGridsShapeIsFound(t *testing.T) {
	for w := little16; w < words; w++ {
		plan := new(Filter).Choose(sample.Grid(1, 1<<19, 500, w.size(), w.isBig()))
		require.Len(t, plan, 1, w)
		assert.Equal(t, w, plan[0].layout.word)
		assert.Equal(t, 1, plan[0].layout.lags[0], w)
		assert.Positive(t, plan[0].layout.lags[1], w)
		assert.Zero(t, plan[0].layout.lags[1]%500, w)
	}
}

func TestOtherDataIsLeftAlone(t *testing.T) {
	unlinked := sample.X86(1, 1<<17)
	for i := range unlinked[:len(unlinked)-5] {
		if unlinked[i] == x86Call {
			clear(unlinked[i+1 : i+5])
		}
	}
	for name, text := range map[string][]byte{
		"words": sample.Words(1, 1<<17), "log": sample.Log(1, 1<<17), "noise": sample.Random(1, 1<<17, 256), "zeros": make([]byte, 1<<17),
		"repeated noise": sample.Periodic(sample.Random(1, 20_000, 256), 1<<18), "unlinked code": unlinked,
	} {
		assert.Empty(t, new(Filter).Choose(text), name)
	}
}

func TestCopiesOfAProgramAreFilteredAlike(t *testing.T) {
	for _, code := range [][]byte{sample.X86(1, 4*window), sample.ARM64(1, 4*window)} {
		text := slices.Concat(code, sample.Words(1, 5*window+512), code)
		filtered := requireUndone(t, text, new(Filter).Choose(text))
		middle := filtered[window : 3*window]
		assert.NotEqual(t, code[window:3*window], middle)
		assert.Equal(t, 2, bytes.Count(filtered, middle))
	}
}

func FuzzChoose(f *testing.F) {
	for _, data := range [][]byte{sample.X86(1, 3000), sample.ARM64(1, 3000), sample.Grid(1, 1100, 30, 2, false), sample.Grid(1, 4099, 40, 8, true)} {
		f.Add(data, uint8(1))
		f.Add(data, uint8(50))
	}
	f.Fuzz(func(t *testing.T, data []byte, copies uint8) {
		text := bytes.Repeat(data, int(copies))
		requireUndone(t, text, new(Filter).Choose(text))
	})
}
