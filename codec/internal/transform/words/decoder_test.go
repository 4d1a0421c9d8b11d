package words

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/fields"
	"flexz/internal/testenv"
)

const exampleText = "The cat ran, then the\r\ncat sat.\n"

// example returns the bytes of the example in the specification.
func example(t testing.TB) (coded []byte) {
	page := string(testenv.Read(t, "../../../../docs/words.md"))
	for line := range strings.Lines(strings.Split(page, "```")[1]) {
		digits, _, _ := strings.Cut(strings.TrimSpace(line), "  ")
		var err error
		coded, err = hex.AppendDecode(coded, []byte(strings.ReplaceAll(digits, " ", "")))
		require.NoError(t, err)
	}
	return coded
}

func TestTheExampleOfTheSpecification(t *testing.T) {
	text := make([]byte, len(exampleText))
	n, err := new(Decoder).Decode(text, example(t))
	require.NoError(t, err)
	assert.Equal(t, exampleText, string(text[:n]))
}

func TestEachRuleIsEnforced(t *testing.T) {
	for _, c := range []struct {
		old, damaged string
		want         error
	}{
		{"\x00\x01\x05", "\x02\x01\x05", errLayout},
		{"\x00\x01\x05", "\x00\x21\x05", fields.ErrTooLarge},
		{"\x02\x01\x03", "\x02\x01\x09", fields.ErrTooLarge},
		{"\x02\x01\x03", "\x9D\x01\x03", errLeads},
		{"cat\x00", "\x00", errList},
		{"cat\x00", "cat\x04", errList},
		{"cat\x00", strings.Repeat("c", maxWord+1) + "\x00", errList},
		{" \x05\x00", " \x05\x01", errCode},
		{" \x05\x00", " \x06\x00\x00", errCode},
		{"\x00\x04\x03r", "\x00\x01\x03r", errCode},
		{"\x01\x0A", "\x01\x0A.", errLength},
		{"\x01\x0A", "\x03", errLength},
		{"\x01\x0A", "\x02\x02ab", fields.ErrTooLarge},
		{"\x16\x01\x01\xFF", "\x16\x00\x01\xFF", errBreak}, // too short
		{"\x16\x01\x01\xFF", "\x16\x03\x01\xFF", errBreak}, // too long
		{"\x16\x01\x01\xFF", "\x16\x04\x01\xFF", errBreak},
		{"\x16\x01\x01\xFF", "\x16\x01\x09\xFF", errBreak},
		{"\x16\x01\x01\xFF", "\x16\x01\x01\x01", errBreak},
	} {
		coded := bytes.Replace(example(t), []byte(c.old), []byte(c.damaged), 1)
		_, err := new(Decoder).Decode(make([]byte, len(exampleText)), coded)
		assert.ErrorIs(t, err, c.want, "%q", c.damaged)
	}
}

func TestCapitals(t *testing.T) {
	for small, capital := range map[string]string{"a": "A", "ça": "Ça", "яд": "Яд", "πι": "Πι", "\xE0\xE1": "\xC0\xE1", "\xC0\x80": "\xDF\xA0"} {
		word := []byte(small)
		shiftCase(word, -caseGap)
		assert.Equal(t, capital, string(word))
	}
}

// checkAnyInput decodes what may be damaged. A decoder that has been used must do
// as a new one does.
func checkAnyInput(t *testing.T, used *Decoder, coded []byte, size int) {
	text, again := make([]byte, size), make([]byte, size)
	n, err := used.Decode(text, coded)
	require.True(t, err != nil || n == size)
	m, errAgain := new(Decoder).Decode(again, coded)
	require.Equal(t, err, errAgain)
	require.True(t, bytes.Equal(text[:n], again[:m]))
}

func TestDamageDoesNotPanic(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	text := bytes.Repeat(prose(latin, 1000, 50, "\r\n"), 4)
	var d Decoder
	for _, p := range eagerPolicies {
		coded, ok := new(Encoder).encode(text, p)
		require.True(t, ok)
		for range 1000 {
			damaged := slices.Clone(coded)
			damaged[random.IntN(1+random.IntN(len(coded)))] = byte(random.Uint32())
			checkAnyInput(t, &d, damaged, len(text))
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(example(f), uint16(len(exampleText)))
	text := bytes.Repeat(prose(latin, 300, 44, "\r\n"), 5)
	for _, p := range eagerPolicies {
		coded, _ := new(Encoder).encode(text, p)
		f.Add(coded, uint16(len(text)))
	}
	var d Decoder
	f.Fuzz(func(t *testing.T, coded []byte, size uint16) { checkAnyInput(t, &d, coded, int(size)) })
}
