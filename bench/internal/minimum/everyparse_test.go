package minimum

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestBothSearchesAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		text, singles := make([]byte, 1+rng.IntN(14)), []int{}
		for i := range text {
			text[i], singles = byte(rng.IntN(2)), append(singles, i+1)
		}
		for _, spec := range []Spec{{Dict: "fpa"}, {Dict: "fpap"}, {Dict: "fpap", Growth: 1}} {
			slow := search{text: string(text), spec: spec, best: singles}
			slow.reach = slow.reachByRebuilding
			slow.from(0)
			require.Equal(t, slow.best, EveryParse(text, spec, singles), "%v on %v", spec, text)
		}
	}
}
