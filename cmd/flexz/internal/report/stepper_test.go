package report

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func isDrawn(d stepperData, index int, phrase []byte) bool {
	return len(phrase) == 0 || slices.ContainsFunc(d.Stays, func(s stay) bool {
		return bytes.Equal(s.phrase, phrase) && s.Added <= index && (s.Gone == 0 || s.Gone > index)
	})
}

func TestEveryFrameShowsWhatTheParserDid(t *testing.T) {
	kinds := []lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP, lzw.LZFG, lzw.LZAP, lzw.LZY, lzw.LZMW, lzw.Static, lzw.Semistatic, lzw.LZ77, lzw.Triples}
	rng := rand.New(rand.NewPCG(1, 17))
	for trial := range testenv.Scale(240, 1200) {
		config := lzw.Config{Kind: kinds[trial%len(kinds)], Start: "abc"[:1+rng.IntN(3)], Bits: []int{0, 2, 3, 4}[rng.IntN(4)], Full: lzw.Policy(rng.IntN(4))}
		if config.Kind == lzw.Static {
			config.Words = []string{"abab", "baa", "cc"}
		}
		text := sample.Random(uint64(trial), rng.IntN(60), len(config.Start))
		d, err := newStepperData(Text{Symbols: text}, config)
		require.NoError(t, err)
		var written []span
		for i, f := range d.Frames {
			where := fmt.Sprintf("%+v on %s, frame %d: %+v", config, text, i, f)
			window, sentence := text[f.Window.Start:f.Window.End], strings.Join(f.Sentence, "")
			require.True(t, !hasTries(config.Kind) || isDrawn(d, i, window), where)
			switch f.Move {
			case "up":
				require.True(t, f.Window.End == f.Subject.End && f.Window.Start > f.Subject.Start, where)
			case "blocked":
				isMissing := !isDrawn(d, i, text[f.Subject.Start:f.Subject.End])
				require.Equal(t, isMissing, strings.Contains(sentence, "not a phrase"), where)
			case "duplicate":
				require.True(t, config.Kind == lzw.FPAP && isDrawn(d, i-1, text[f.Subject.Start:f.Subject.End]), where)
			case "write":
				written = append(written, f.Subject)
				require.Equal(t, d.Flexible[f.Written-1].span, f.Subject, where)
				require.LessOrEqual(t, f.Subject.End, f.Reach, where)
				code, _, _ := strings.Cut(d.Flexible[f.Written-1].Code, "+")
				phrase := text[f.Subject.Start:f.Subject.End]
				if config.Kind == lzw.LZ78 {
					phrase = phrase[:len(phrase)-1]
				}
				isPlain := !hasTries(config.Kind) || len(phrase) == 0 || slices.ContainsFunc(d.Stays, func(s stay) bool {
					return bytes.Equal(s.phrase, phrase) && fmt.Sprint(s.Code) == code && s.Added <= i && (s.Evicted == 0 || s.Evicted > i) && (s.Gone == 0 || s.Gone > i)
				})
				require.True(t, isPlain || strings.Contains(sentence, "The decoder"), "a code that is not drawn is explained: %s", where)
				require.False(t, strings.Contains(sentence, "is longer") && f.Subject.End == f.Reach, where)
			}
		}
		require.Len(t, written, len(d.Flexible))
	}
}

func TestTheStepsOfTheShortestTextOnWhichGreedyLoses(t *testing.T) {
	d, err := newStepperData(Text{Symbols: []byte("aaabaaab")}, lzw.Config{Start: "ab"})
	require.NoError(t, err)
	var sentences []string
	for _, f := range d.Frames {
		sentences = append(sentences, strings.Join(f.Sentence, "'"))
	}
	assert.Equal(t, []string{
		"Follow the edge 'a' down the forward trie, so that the window grows to 'a'.",
		"On reading 'a', the dictionary adds 'aa' to both tries, as code 2.",
		"The window cannot grow: 'aa' is too new, as a decoder could not know it this early in the text.",
	}, sentences[1:4])
	assert.Contains(t, sentences, "No later start reaches as far as this window, so cut before it: write code 0 for 'a', though 'aa' is longer.")
	assert.Equal(t, "Flexible parsing has written 5 codes, and greedy parsing 6.", sentences[len(sentences)-1])
}

func TestAPageOfALongTextIsThatOfItsStart(t *testing.T) {
	text, config := sample.Words(1, 4000), lzw.Config{Kind: lzw.Semistatic}
	start, err := newStepperData(Text{Symbols: text[:mostStepped]}, config.For(text[:mostStepped]))
	require.NoError(t, err)
	var page strings.Builder
	_, err = Stepper(&page, Text{Symbols: text}, Dict{Config: config}, false)
	require.NoError(t, err)
	assert.Contains(t, page.String(), sayEnd(len(start.Flexible), len(start.Greedy))[0])
}
