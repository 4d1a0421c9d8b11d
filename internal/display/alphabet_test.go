package display

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnAlphabetHoldsUpTo256Letters(t *testing.T) {
	text := "a\"\\\n"
	for letter := range rune(252) {
		text += string('一' + letter)
	}
	a, err := NewAlphabet(text)
	require.NoError(t, err)
	symbols := a.Encode(text)
	assert.Len(t, symbols, 256)
	assert.Equal(t, []byte("a\"\\\n\x80"), symbols[:5])
	assert.Equal(t, text, string(a.Decode(symbols)))
	assert.Equal(t, Text([]byte(text)), a.Respell(Text(symbols)))
	assert.Equal(t, []byte("a"), a.Encode("aБa"))

	_, err = NewAlphabet(text + "Б")
	require.ErrorContains(t, err, "257 different letters")
	_, err = NewAlphabet("\xc1")
	assert.ErrorContains(t, err, "not UTF-8")
}
