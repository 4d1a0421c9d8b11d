package deflate

import (
	"encoding/hex"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/rangecoder"
	"flexz/internal/testenv"
)

func TestTheExampleOfTheSpecification(t *testing.T) {
	_, example, _ := strings.Cut(string(testenv.Read(t, "../../../../docs/deflate.md")), "## An example")
	bytesOf := func(name string) []byte {
		line := regexp.MustCompile(`(?m)^` + name + ` +([0-9A-F ]+)`).FindStringSubmatch(example)
		require.NotNil(t, line, name)
		data, err := hex.DecodeString(strings.ReplaceAll(line[1], " ", ""))
		require.NoError(t, err)
		return data
	}
	text, src, side := bytesOf("text"), bytesOf("stream"), bytesOf("side information")

	s := new(Stream)
	assert.Equal(t, text, s.Next(new([]byte), src, 1<<10).Text)
	assert.Equal(t, side, s.AppendSide(nil))

	rebuilt := make([]byte, len(src))
	d := Decoder{w: bitWriter{dst: rebuilt}}
	d.model.Coder = *rangecoder.NewDecoder(side)
	require.True(t, d.rebuild(text))
	assert.Equal(t, src, rebuilt)

	// The table's calls must leave a range coder just as the decoder's did.
	listed := rangecoder.NewDecoder(side)
	for _, row := range regexp.MustCompile(`\| (\d+) \| ([01]) \|`).FindAllStringSubmatch(example, -1) {
		chance, err := strconv.Atoi(row[1])
		require.NoError(t, err)
		assert.Equal(t, row[2], strconv.Itoa(int(listed.Code(0, uint32(chance)))), row[0])
	}
	assert.Equal(t, d.model.Coder, *listed)
}
