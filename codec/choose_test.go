package codec

import (
	"bytes"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func levelRecipe(t testing.TB, level int) Recipe {
	return recipe(t, level, LevelOf(level).Dictionary)
}

func TestRandomLettersCostTheirEntropyOnceAtEveryLevel(t *testing.T) {
	unit := testenv.Scale(40_000, 100_000)
	for _, letters := range testenv.Scale([]int{4, 64}, []int{2, 4, 10, 64}) {
		t.Run(fmt.Sprint(letters), func(t *testing.T) {
			t.Parallel()
			var c Coder
			for _, level := range []int{1, 2, 3, 4, 5, 6, 7, 9} {
				for _, copies := range []int{1, 3} {
					text, r := sample.Periodic(sample.Random(1, unit, letters), copies*unit), levelRecipe(t, level)
					m, payload := wholeBy(t, &c, text, r)
					assert.Less(t, float64(len(payload)), 1.03*float64(unit)*math.Log2(float64(letters))/8+100, "%d copies at -%d", copies, level)
					_, reading := r.Memory(len(text))
					assert.LessOrEqual(t, m.Memory(len(text)), reading)
					decoded := make([]byte, len(text))
					require.NoError(t, m.Validate(len(text)))
					require.NoError(t, c.Decode(decoded, payload, m))
					require.True(t, bytes.Equal(text, decoded))
				}
			}
		})
	}
}

func TestChangedCopiesOfFewLettersCostLittleAtEveryLevel(t *testing.T) {
	t.Parallel()
	const unit = 200_000
	text := sample.Mutated(1, unit, 4, 4, 2000)
	for level := 1; level <= 7; level++ {
		_, payload := wholeBy(t, new(Coder), text, levelRecipe(t, level))
		assert.Less(t, len(payload), unit/4*11/10, "-%d", level)
	}
}

func TestOnlyALevelsOwnListsGrow(t *testing.T) {
	text := sample.Periodic(sample.Random(1, 100_000, 4), 300_000)
	own, _ := wholeBy(t, new(Coder), text, levelRecipe(t, 1))
	assert.Greater(t, own.config().Bits, LevelConfig(1, lzw.LZFG).Bits)
	asked, _ := wholeBy(t, new(Coder), text, recipe(t, 1, lzw.Config{Kind: lzw.LZFG, Bits: 10}))
	assert.Equal(t, 10, asked.config().Bits)
}

func TestProseKeepsItsLevelsMethod(t *testing.T) {
	for level := 1; level <= 9; level++ {
		m, _ := wholeBy(t, new(Coder), sample.Words(1, testenv.Scale(20_000, 50_000)), levelRecipe(t, level))
		assert.Equal(t, levelRecipe(t, level).method, m)
	}
}
