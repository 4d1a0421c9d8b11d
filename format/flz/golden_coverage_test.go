package flz

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
)

// A goldenBlock is what the front of a payload says, for the methods that have filters.
type goldenBlock struct {
	method, copies, fresh int
	parts                 []recordsPart
	codes                 []byte
}

type recordsPart struct{ length, word, lag, columns int }

// goldenBlocks checks that a golden archive decodes, and returns its blocks.
func goldenBlocks(t *testing.T, name string) (all []goldenBlock) {
	split := records(golden(t, name, nil))
	for _, record := range split[1 : len(split)-1] {
		h, _ := container.ParseHeader(record)
		b, payload := goldenBlock{method: int(h.Method[0])}, record[container.HeaderSize:]
		if h.Window > 0 {
			link, rest, err := far.ParseLink(payload, int(h.TextSize), h.Window.Size())
			require.NoError(t, err)
			b.copies, b.fresh, payload = len(slices.Collect(link.Copies())), link.FreshSize, rest
		}
		b.parts, b.codes = recordsParts(t, payload)
		all = append(all, b)
	}
	return all
}

// recordsParts reads a list of filters that are all of the kind records.
func recordsParts(t *testing.T, payload []byte) (parts []recordsPart, rest []byte) {
	next := func() int {
		value, size := binary.Uvarint(payload)
		require.Positive(t, size)
		payload = payload[size:]
		return int(value)
	}
	for range next() {
		_, length, kind := next(), next(), next()
		require.Equal(t, 3, kind)
		word, lag, _, columns := next(), next(), next(), next()
		parts = append(parts, recordsPart{length, word, lag, columns})
	}
	return parts, payload
}

func TestGoldenArchiveUsesEveryContext(t *testing.T) {
	var used []byte
	for _, b := range goldenBlocks(t, "contexts") {
		require.Equal(t, 13, b.method)
		used = append(used, b.codes[:6]...)
	}
	for context := range byte(27) {
		assert.Contains(t, used, context)
	}
}

func TestGoldenArchiveUsesEveryWordOfRecords(t *testing.T) {
	var words []int
	for _, b := range goldenBlocks(t, "records") {
		for _, p := range b.parts {
			if p.lag > 0 && p.length > 8*(p.lag+1) { // or else the word has no effect
				words = append(words, p.word)
			}
		}
	}
	assert.ElementsMatch(t, []int{0, 1, 2, 3, 4, 5, 6}, words)
}

func TestGoldenArchiveHasASecondTile(t *testing.T) {
	parts := goldenBlocks(t, "tiles")[0].parts
	require.Len(t, parts, 1)
	p := parts[0]
	require.Greater(t, p.columns, 1)
	assert.NotZero(t, 1<<20%p.columns, "a tile is rounded down to whole records")
	second := p.length - 1<<20/p.columns*p.columns
	assert.Greater(t, second, 2*p.columns, "the second tile has rows to transpose")
	assert.NotZero(t, second%p.columns, "bytes follow the last whole record")
}

func TestGoldenArchiveLinksMethods9To13(t *testing.T) {
	var methods []int
	for _, b := range goldenBlocks(t, "linked") {
		if b.copies > 0 && b.fresh > 0 {
			methods = append(methods, b.method)
		}
	}
	assert.ElementsMatch(t, []int{9, 10, 11, 12, 13}, methods)
}
