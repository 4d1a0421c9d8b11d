package lzw_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
	"flexz/lzw"
)

func decode(config lzw.Config, size int, codes ...lzw.Code) (string, error) {
	text := make([]byte, size)
	decoder, err := lzw.NewDecoder(text, config)
	for i := 0; err == nil && i < len(codes); i++ {
		err = decoder.Decode(codes[i])
	}
	return string(text), err
}

func values(numbers ...int) (codes []lzw.Code) {
	for _, n := range numbers {
		codes = append(codes, lzw.Code{Value: n})
	}
	return codes
}

func TestDecodesThePhraseInTheMaking(t *testing.T) {
	text, err := decode(lzw.Config{}, 3, values('a', 256)...)
	require.NoError(t, err)
	assert.Equal(t, "aaa", text)

	// The parser has matched "ab" again when code 258 comes: a period of two.
	text, err = decode(lzw.Config{}, 7, values('a', 'b', 256, 258)...)
	require.NoError(t, err)
	assert.Equal(t, "abababa", text)
}

func TestRejectsImpossibleCodes(t *testing.T) {
	for cause, codes := range map[string][]lzw.Code{
		"not among":  values('a', 257),
		"never made": values(256),
		"runs past":  values('a', 256, 256),
	} {
		_, err := decode(lzw.Config{}, 4, codes...)
		assert.ErrorContains(t, err, cause)
	}
	_, err := decode(lzw.Config{Kind: lzw.LZ77}, 9, lzw.Code{Value: 'a'}, lzw.Code{Value: 256, Distance: 2, Length: 2})
	assert.ErrorContains(t, err, "outside the text")
}

func TestAnyCodesEitherFailOrAdvance(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range testenv.Scale(300, 1000) {
		config := lzw.Config{Kind: lzw.Kind(rng.IntN(int(lzw.Custom))), Bits: 9, Full: lzw.Policy(rng.IntN(4)), Words: []string{"ab"}}
		decoder, err := lzw.NewDecoder(make([]byte, 3000), config)
		require.NoError(t, err)
		for before := 0; ; before = decoder.Len() {
			value := []int{rng.IntN(3), decoder.Range() - 1 - rng.IntN(40), rng.IntN(decoder.Range())}[rng.IntN(3)]
			if decoder.Decode(lzw.Code{Value: max(value, 0), Distance: 3, Length: 2}) != nil {
				break
			}
			require.Greater(t, decoder.Len(), before)
		}
	}
}
