package codestream

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/testenv"
)

// textsWithRuns adds runs of many lengths, one of which ends the text.
func textsWithRuns(size int) map[string][]byte {
	texts, rng := testenv.Texts(size), rand.New(rand.NewPCG(1, 1))
	for name, longest := range map[string]int{"short runs": 12, "long runs": 700} {
		for len(texts[name]) < size*longest/50 {
			texts[name] = append(texts[name], bytes.Repeat([]byte{byte(255 * rng.IntN(2))}, 1+rng.IntN(longest))...)
		}
	}
	return texts
}

func TestATableAnswersAsTheTriePairDoes(t *testing.T) {
	const room = 700
	rng := rand.New(rand.NewPCG(1, 2))
	for name, text := range textsWithRuns(testenv.Scale(5000, 50_000)) {
		ours, theirs := newTable(text, room), fp.NewTable(text)
		for range 3 {
			ours.reset(true)
			theirs.Reset()
			for pos, added := rng.IntN(len(text)), 0; ; {
				got, want := ours.longest(pos), theirs.Longest(pos)
				require.Equal(t, want.End, got.end, name)
				cut := pos + 1 + rng.IntN(got.end-pos)
				require.EqualValues(t, theirs.Cut(want, cut).Node-1, ours.code(got, cut), name)
				if got.end == len(text) {
					break
				}
				farthest, wanted := ours.farthest(got, ours.longest(got.end), 1), theirs.Farthest(want)
				require.Equal(t, [2]int{wanted.Start, wanted.End}, [2]int{farthest.start, farthest.end}, name)
				next := ours.longest(got.end)
				if farthest.end >= next.end+2 {
					require.Equal(t, farthest, ours.farthest(got, next, 2), name)
				} else {
					require.Equal(t, next, ours.farthest(got, next, 2), name)
				}
				if pos = farthest.start; added < room {
					theirs.Add(want)
					ours.codes[ours.add(got)] = uint16(256 + added)
					added++
				}
			}
		}
	}
}

func TestSkimmingPassesTheLongestPhrases(t *testing.T) {
	const room = 700
	for name, text := range textsWithRuns(testenv.Scale(5000, 50_000)) {
		ours, theirs := newTable(text, room), fp.NewTable(text)
		for pos, count := 0, 0; pos < len(text); count++ {
			want := theirs.Longest(pos)
			end, phrases := ours.skim(pos, pos+1, room, count < room)
			require.Equal(t, [2]int{want.End, 1}, [2]int{end, phrases}, name)
			if pos = end; count < room && end < len(text) {
				theirs.Add(want)
			}
		}
	}
}

func TestRecurrencesChainEveryCopyOfAGram(t *testing.T) {
	for name, text := range textsWithRuns(600) {
		r := newRecurrences(text)
		for g, size := range gramSizes {
			for pos := 0; pos+size <= len(text); pos++ {
				next := pos + 1 + int(r.gaps[g][pos])
				for next+size <= len(text) && !bytes.HasPrefix(text[next:], text[pos:pos+size]) {
					next += 1 + int(r.gaps[g][next])
				}
				if want := bytes.Index(text[pos+1:], text[pos:pos+size]); want >= 0 {
					require.Equal(t, pos+1+want, next, name)
				} else {
					require.Greater(t, next, len(text), name)
				}
			}
		}
	}
}
