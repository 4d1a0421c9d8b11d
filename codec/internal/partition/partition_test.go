package partition

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/longmatch"
	"flexz/internal/fields"
	"flexz/internal/sample"
)

func split(text []byte) (p *Partition, list []byte) {
	p = new(Partition)
	return p, p.Split(nil, text, new(longmatch.Finder).Find(text), true)
}

// drawn returns size bytes of keys, each picked by chance from count random ones.
func drawn(count, keySize, size int) (text []byte) {
	keys, rng := sample.Random(1, count*keySize, 256), rand.New(rand.NewPCG(1, 2))
	for len(text) < size {
		text = append(text, keys[rng.IntN(count)*keySize:][:keySize]...)
	}
	return text
}

func TestOnlyWhatIsNeitherRepeatedNorDenseIsModelled(t *testing.T) {
	words, noise := sample.Words(1, 50_000), sample.Random(1, 200_000, 256)
	for name, c := range map[string]struct {
		text            []byte
		dense, modelled int
	}{
		"words":       {words, 0, len(words)},
		"noise":       {noise, len(noise), 0},
		"blank":       {make([]byte, 1<<20), 0, 0},
		"repeated":    {slices.Concat(words, words, words), 0, len(words)},
		"mixed":       {slices.Concat(words, noise, make([]byte, 99_999), noise, sample.Log(1, 9000)), len(noise), len(words) + 9000},
		"hashed keys": {drawn(8000, 4, 400_000), 0, 400_000},
		"few kinds":   {sample.Random(1, 99_999, 100), 0, 99_999},
	} {
		p, list := split(c.text)
		assert.InDelta(t, c.dense, len(p.Dense), 2*pieceSize, name)
		assert.InDelta(t, c.modelled, len(p.Modelled), 2*pieceSize, name)
		got, q, in := make([]byte, len(c.text)), new(Partition), fields.Reader{Rest: list}
		require.NoError(t, q.Parse(&in, got))
		require.Empty(t, in.Rest)
		require.Equal(t, len(got), q.Decided(copy(q.Dense, p.Dense), copy(q.Modelled, p.Modelled)), name)
		q.Join(got)
		require.True(t, bytes.Equal(c.text, got), name)
	}
}

func TestATextIsDecidedAsFarAsBothItsPartsAre(t *testing.T) {
	words := sample.Words(1, 2*pieceSize)
	text := slices.Concat(words, sample.Random(1, 2*pieceSize, 256), words, sample.Log(1, 5000))
	p, _ := split(text)
	for _, c := range []struct{ dense, modelled, want int }{
		{len(p.Dense), 99, 99}, {99, len(p.Modelled), len(words) + 99}, {len(p.Dense), len(p.Modelled) - 99, len(text) - 99},
	} {
		assert.Equal(t, c.want, p.Decided(c.dense, c.modelled))
	}
}

func TestASpanStaysWithinItsText(t *testing.T) {
	for list, valid := range map[string]bool{
		"\x01\x04\x02\x04": true, "\x01\x04\x02\x05": false, "\x01\x05\x02\x04": false, "\x01\x00\x03\x00": false, "\x01\x45\x00\x00": false,
		"\x02\x00\x00\x00\x00\x00\x00": false, "\x01\x04": false,
	} {
		err := new(Partition).Parse(&fields.Reader{Rest: []byte(list)}, make([]byte, 100))
		assert.Equal(t, valid, err == nil, "%q", list)
	}
}
