package flz

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/fp"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// Whatever an encoder has done before, it must write the bytes that a fresh one does.

// ofEveryKind returns texts of about size bytes, for each transform, filter and fallback.
func ofEveryKind(t testing.TB, seed uint64, size int) [][]byte {
	words := prose(seed, size)
	return [][]byte{
		words, base64.StdEncoding.AppendEncode(nil, words), mail(sample.Log(seed, size)),
		asUTF16(words[:size/2], binary.LittleEndian), gzipped(t, words), picture(t, 1+size/200),
		zipped(t, sample.Log(seed, size/2), mail(words[:size/2])),
		sample.X86(seed, size), sample.Grid(seed, size, 50, 2, false),
		sample.Mutated(seed, size/4, 4, 4, 300), sample.Random(seed, size, 200), make([]byte, size),
	}
}

// everyEngine has each coder and each parser once.
func everyEngine() []Options {
	all := []Options{{Level: 1}, {Level: 2}, {Level: 4, Parser: fp.Greedy}, {Level: 5}, {Level: 6, Recompress: RecompressAlways}, {Level: 7}, {Level: 7, Parser: fp.Greedy}}
	for level, kind := range []lzw.Kind{lzw.FPAP, lzw.FPAP, lzw.LZW, lzw.LZ78, lzw.FPA} {
		all = append(all, Options{Level: level + 1, Dictionary: &lzw.Config{Kind: kind, Bits: 12}})
	}
	return all
}

func pickFrom[T any](rng *rand.Rand, all []T) T { return all[rng.IntN(len(all))] }

func TestAUsedCoderWritesAsAFreshOne(t *testing.T) {
	encode := func(c *codec.Coder, text []byte, options Options) (codec.Method, []byte) {
		recipe, err := options.recipe()
		require.NoError(t, err)
		method, payload, err := c.Encode(bytes.Repeat([]byte{0xA5}, len(text)), text, recipe)
		require.NoError(t, err)
		return method, payload
	}
	rng, used := rand.New(rand.NewPCG(1, 1)), new(codec.Coder)
	texts := slices.Concat(ofEveryKind(t, 1, 70_000), ofEveryKind(t, 2, 9000), ofEveryKind(t, 3, 700))
	for round, text := range slices.Concat(texts, texts) {
		options := pickFrom(rng, everyEngine())
		if len(text) > 1<<16 && options.Dictionary != nil {
			options = Options{} // which has the transforms
		}
		if round >= len(texts) { // streams come in smaller pieces than before
			options.BlockSize = max(len(text), smallestBlock)
		}
		wantMethod, want := encode(new(codec.Coder), text, options)
		used.SpareThread.Store(rng.IntN(2) == 0)
		method, got := encode(used, text, options)
		require.True(t, wantMethod == method && bytes.Equal(want, got), "round %d, %v", round, method)

		switch decoded := make([]byte, len(text)); {
		case method == codec.Method{}:
		case round%3 == 0:
			require.NoError(t, used.Decode(decoded, got, method))
			require.True(t, bytes.Equal(text, decoded))
		case round%3 == 1:
			used.DecodeStart(decoded, got[:len(got)/2], method)
		}
	}
}

// unshared is the archive of a Writer that shares no coder: its limit has no room for those.
func unshared(t *testing.T, text []byte, options Options) []byte {
	var archive bytes.Buffer
	options.Threads = 1
	w := newWriter(t, &archive, options)
	w.store.Limit.Bytes = 1
	writeAndClose(t, w, text)
	return archive.Bytes()
}

func TestAUsedWriterWritesAsAFreshOneOnOneThread(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	kinds := slices.Concat(ofEveryKind(t, 1, 30_000), ofEveryKind(t, 2, 2000))
	mixture := func() (text []byte) {
		for range 1 + rng.IntN(4) {
			text = append(text, pickFrom(rng, kinds)...)
		}
		return text
	}
	// Blocks of up to 64 KiB take their coders from the pool that all Writers and Readers share.
	for i, options := range everyEngine() {
		options.Threads, options.BlockSize = 1+i%2, pickFrom(rng, []int{20_000, 70_000})
		options.Long, options.Rsyncable = 1<<20, i%4 == 3
		w := newWriter(t, io.Discard, options)
		for round := range testenv.Scale(1, 3) {
			_, err := w.Write(mixture())
			require.NoError(t, err)

			var archive bytes.Buffer
			text := mixture()
			w.Reset(&archive)
			writeAndClose(t, w, text)
			require.True(t, bytes.Equal(unshared(t, text, options), archive.Bytes()), "engine %d, round %d", i, round)
			requireHolds(t, text, archive.Bytes(), Options{})
			w.Reset(io.Discard)
		}
	}
}

func TestALineOfBase64IsCutAlikeAfterAShorterOne(t *testing.T) {
	line := func(size int) []byte { return base64.StdEncoding.AppendEncode(nil, sample.Log(1, size)) }
	short, long := line(135_000), line(570_000)
	for _, options := range []Options{{Level: 1, Threads: 1}, {Level: 1, Threads: 2}} {
		var archive bytes.Buffer
		w := newWriter(t, io.Discard, options)
		writeAndClose(t, w, short)
		w.Reset(&archive)
		writeAndClose(t, w, long)
		require.True(t, bytes.Equal(unshared(t, long, options), archive.Bytes()), "%d threads", options.Threads)
	}
}
