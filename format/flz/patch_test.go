package flz

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func from(base []byte, o Options) Options {
	o.Base, o.BaseSize, o.BaseName = bytes.NewReader(base), int64(len(base)), "old"
	return o
}

// versions is noise, and then each revision of the one before.
func versions(seed uint64, size, count, every int) (text []byte) {
	for version := sample.Random(seed, size, 256); count > 0; count-- {
		text, version = append(text, version...), sample.Revised(seed+uint64(count), version, every)
	}
	return text
}

// linkedPatch has several blocks, which copy from the base and from each other, with edits.
func linkedPatch(t testing.TB) (text, archive []byte, options Options) {
	base := sample.Random(1, 20_000, 256)
	text = slices.Concat(sample.Revised(1, base, 30), versions(2, 9000, 4, 40), sample.Revised(3, base, 50))
	options = from(base, Options{Long: 1 << 20, BlockSize: 8 << 10})
	return text, compress(t, text, options), options
}

func TestACopyGoesOnPastChangedBytes(t *testing.T) {
	t.Parallel()
	const size = 100_000
	for level := BestSpeed; level <= testenv.Scale(7, BestCompression); level++ {
		text := versions(1, size, 3, 30)
		archive := compress(t, text, linked(level))
		assert.Less(t, len(archive), size*120/100, "level %d", level)
		requireHolds(t, text, archive, Options{})

		patch := compress(t, sample.Revised(9, text[:size], 30), from(text[:size], Options{Level: level}))
		assert.Less(t, len(patch), size*7/100, "level %d", level)
		requireHolds(t, sample.Revised(9, text[:size], 30), patch, from(text[:size], Options{}))
	}
}

func TestAMovedAddressCostsNoCarries(t *testing.T) {
	base := sample.Random(1, 200_000, 256)
	text := slices.Clone(base)
	for at := 0; at < len(text); at += 20 {
		binary.LittleEndian.PutUint32(text[at:], binary.LittleEndian.Uint32(text[at:])+0x8080)
	}
	assert.Less(t, len(compress(t, text, from(base, Options{}))), 300)
}

func TestAnyTextComesBackFromAnyBase(t *testing.T) {
	t.Parallel()
	texts := testenv.Texts(testenv.Scale(6000, 30_000))
	texts["empty"], texts["one"], texts["zeros"] = nil, []byte{7}, make([]byte, 20_000)
	for name, text := range texts {
		for _, base := range [][]byte{nil, {7}, text, sample.Revised(1, text, 9), texts["shifting"]} {
			for _, o := range []Options{{}, {Level: 1, BlockSize: 4096}, {BlockSize: 4096, Long: 1}} {
				got, err := readAll(compress(t, text, from(base, o)), from(base, Options{}))
				require.NoError(t, err, name)
				require.True(t, bytes.Equal(text, got), name)
			}
		}
	}
}

// Every word differs, so the lists would outgrow the block.
func TestEditsStopAtTheirLimit(t *testing.T) {
	base := sample.Random(1, 50_000, 256)
	text := slices.Clone(base)
	for at := 100; at < len(text); at += 5 {
		text[at]++
	}
	patch := compress(t, text, from(base, Options{}))
	assert.Less(t, len(patch), len(text)/2)
	requireHolds(t, text, patch, from(base, Options{}))
}

func TestAWrongBaseIsNamedBeforeAnyOutput(t *testing.T) {
	// A record that ends in its own CRC-32C leaves the CRC-32C of a file as it is.
	sealed := func(record string) []byte {
		return slices.Concat(sample.Random(1, 5000, 256), binary.LittleEndian.AppendUint32([]byte(record), container.Checksum([]byte(record))))
	}
	base := sealed("first")
	require.Equal(t, container.Checksum(base), container.Checksum(sealed("other")))
	for _, text := range [][]byte{base, nil} {
		patch := compress(t, text, from(base, Options{}))
		info, err := BaseOf(bytes.NewReader(patch))
		require.NoError(t, err)
		assert.Equal(t, BaseInfo{"old", 5009, info.Checksum}, *info)
		for _, o := range []Options{{}, from(base[1:], Options{}), from(sealed("other"), Options{})} {
			var out bytes.Buffer
			src := bytes.NewReader(patch)
			got, readErr := readAll(patch, o)
			_, atOnceErr := Decompress(nil, patch, o)
			_, rangeErr := CopyRange(&out, src, src.Size(), 0, 10, o)
			_, atErr := NewReaderAt(src, src.Size(), o)
			_, salvageErr := Salvage(&out, src, src.Size(), o)
			for _, err := range []error{readErr, atOnceErr, rangeErr, atErr, salvageErr} {
				require.ErrorIs(t, err, ErrBase)
				assert.ErrorContains(t, err, fmt.Sprintf("old (5,009 bytes, XXH64 %016x)", info.Checksum))
			}
			assert.Zero(t, len(got)+out.Len())
		}
	}
	info, err := BaseOf(bytes.NewReader(compress(t, base, Options{})))
	require.NoError(t, err)
	assert.Nil(t, info)
}

func TestAPatchDependsOnNeitherThreadsNorWhatAWriterDidBefore(t *testing.T) {
	text, want, options := linkedPatch(t)
	options.Threads = 3
	w := newWriter(t, io.Discard, options)
	for _, before := range [][]byte{nil, text[:100], sample.Revised(5, text, 20)} {
		writeAndClose(t, w, before)
		var got bytes.Buffer
		w.Reset(&got)
		writeAndClose(t, w, text)
		assert.True(t, bytes.Equal(want, got.Bytes()))
		w.Reset(io.Discard)
	}
	requireHolds(t, slices.Concat(text, []byte("plain"), text), slices.Concat(want, compress(t, []byte("plain"), Options{}), want), options)
}

func TestEveryRangeOfAPatch(t *testing.T) {
	t.Parallel()
	text, archive, options := linkedPatch(t)
	src, rng := bytes.NewReader(archive), rand.New(rand.NewPCG(1, 2))
	cached, err := NewReaderAt(src, src.Size(), options)
	require.NoError(t, err)
	for range testenv.Scale(300, 3000) {
		offset := rng.IntN(len(text))
		want := text[offset:min(offset+1+rng.IntN(1<<rng.IntN(17)), len(text))]
		var part bytes.Buffer
		_, err := CopyRange(&part, src, src.Size(), int64(offset), int64(len(want)), options)
		require.NoError(t, err)
		require.True(t, bytes.Equal(want, part.Bytes()), "%d:%d", offset, len(want))
		got := bytes.Repeat([]byte{1}, len(want))
		_, err = cached.ReadAt(got, int64(offset))
		require.NoError(t, err)
		require.True(t, bytes.Equal(want, got), "%d:%d", offset, len(want))
	}
}

func TestSalvageOfAPatch(t *testing.T) {
	t.Parallel()
	text, archive, options := linkedPatch(t)
	at := starts(archive)
	for i := at[0]; i < at[1]; i++ {
		for _, n := range []int{1, min(20, at[1]-i)} {
			losses, _ := requireSalvagedWith(t, text, flipped(archive, i, n), "the record of the base", options)
			require.Empty(t, losses, "%d bytes at %d", n, i)
		}
	}
	for i := 1; i < len(at)-1; i++ {
		_, missing := requireSalvagedWith(t, text, flipped(archive, at[i]+20, 20), "a block", options)
		assert.Less(t, missing, int64(len(text)*6/10))
		requireSalvagedWith(t, text, archive[:(at[i]+9*at[i+1])/10], "cut", options)
	}

	// Without the record, the marks tell the right base from another.
	headless := zeroed(archive, 0, at[1])
	_, missing := requireSalvagedWith(t, text, headless, "another base", from(sample.Random(9, 30_000, 256), Options{}))
	assert.InDelta(t, 2*options.BaseSize, missing, 4000, "the two revisions of the base")
	_, err := Salvage(io.Discard, bytes.NewReader(headless), int64(len(headless)), Options{})
	require.ErrorIs(t, err, ErrBase)
}

// A generatedBase is noise of any size that takes no memory. Its reads fail once broken is set.
type generatedBase struct{ broken bool }

var errBroken = errors.New("broken")

func (g *generatedBase) ReadAt(p []byte, offset int64) (int, error) {
	if g.broken {
		return 0, errBroken
	}
	var word [8]byte
	for n := 0; n < len(p); {
		at := uint64(offset) + uint64(n)
		x := (at/8 + 1) * 0x9E3779B97F4A7C15
		binary.LittleEndian.PutUint64(word[:], (x^x>>31)*0xBF58476D1CE4E5B9)
		n += copy(p[n:], word[at%8:])
	}
	return len(p), nil
}

func TestABaseMayBeFarLargerThanMemory(t *testing.T) {
	const limit, piece = 16 << 20, 250_000 // which has some thirty anchors even in the thinnest index here
	options := Options{Base: new(generatedBase), BaseSize: testenv.Scale[int64](100<<20, 4200<<20), MemoryLimit: limit}
	text := make([]byte, 4*piece)
	for i, offset := range []int64{options.BaseSize - piece, 0, options.BaseSize / 2, 12345} {
		_, _ = options.Base.ReadAt(text[i*piece:][:piece], offset)
	}
	size, _ := allocated(func() {
		patch := compress(t, text, options)
		assert.Less(t, len(patch), piece/10, "a block may end before the first anchor of a piece")
		requireHolds(t, text, patch, options)
	})
	assert.Less(t, size, uint64(limit))
}

func TestABaseThatFailsIsNoDamage(t *testing.T) {
	base, text := new(generatedBase), make([]byte, 30_000)
	_, _ = base.ReadAt(text, 0)
	options := Options{Base: base, BaseSize: 1 << 20, BlockSize: 4096}
	patch := compress(t, text, options)
	at, err := NewReaderAt(bytes.NewReader(patch), int64(len(patch)), options)
	require.NoError(t, err)
	base.broken = true
	_, rangeErr := at.ReadAt(text[:1], 0)
	_, writeErr := Compress(nil, text, options)
	_, readErr := readAll(patch, options)
	base.broken = false
	_, salvageErr := Salvage(breaker{base}, bytes.NewReader(patch), int64(len(patch)), options)
	for _, err := range []error{rangeErr, writeErr, readErr, salvageErr} {
		require.ErrorIs(t, err, errBroken)
	}
	_, err = Compress(nil, text, Options{Base: bytes.NewReader(text), BaseSize: 40_000})
	require.ErrorContains(t, err, "the base ends before its 40000 bytes")
}

// A breaker breaks a base as soon as there is output.
type breaker struct{ base *generatedBase }

func (b breaker) Write(p []byte) (int, error) {
	b.base.broken = true
	return len(p), nil
}

func TestAPatchOpensUnderTheLimitOfItsWriter(t *testing.T) {
	t.Parallel()
	base := sample.Words(1, 300_000)
	text := sample.Revised(1, base, 200)
	for _, limit := range []int64{3 << 20, 8 << 20, 40 << 20} {
		options := from(base, Options{Level: 7, MemoryLimit: limit})
		patch := compress(t, text, options)
		assert.Less(t, len(patch), 9000)
		got, err := readAll(patch, options)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(text, got))
	}
}

func TestAPatchStillRecompressesItsStreams(t *testing.T) {
	t.Parallel()
	rest, stream := sample.Random(1, 30_000, 256), gzipped(t, prose(1, 200_000))
	base := slices.Concat(rest, stream[:300])
	text := slices.Concat(sample.Revised(1, rest, 9), stream, sample.Revised(2, rest, 9))
	options := from(base, Options{Recompress: RecompressAlways, BlockSize: 64 << 10})
	patch := compress(t, text, options)
	assert.Less(t, len(patch), len(stream))
	assert.Contains(t, methodsOf(t, patch), "deflate+")
	requireHolds(t, text, patch, options)
}

// FuzzLists goes behind the checksums, as the stored inner text of a patch's second block.
func FuzzLists(f *testing.F) {
	base := sample.Random(1, 4096, 256)
	r := records(compress(f, sample.Periodic(base, 8192), from(base, Options{Long: 1, BlockSize: 4096})))
	f.Add([]byte{2, 0, 0, 0, 0xA0, 0x1F, 0x80, 0x80, 1, 0x80, 0x80, 1, 3, 9, 40, 0x81, 1}, uint8(0), uint8(17))
	f.Fuzz(func(t *testing.T, inner []byte, listsAt, listsSize uint8) {
		payload := append(binary.LittleEndian.AppendUint32(nil, container.Checksum(inner)), 0x80, 0x20, 0)
		for _, size := range []int{len(inner), int(listsAt), int(listsSize)} {
			payload = binary.AppendUvarint(payload, uint64(size))
		}
		payload = append(payload, inner...)
		h, _ := container.ParseHeader(r[3])
		h.PayloadSize, h.PayloadSum = uint32(len(payload)), container.Checksum(payload)
		stream, options := slices.Concat(r[0], r[1], r[2], h.Append(nil), payload), from(base, Options{})
		_, err := readAll(stream, options)
		require.ErrorContains(t, err, "offset")
		_, _ = CopyRange(io.Discard, bytes.NewReader(stream), int64(len(stream)), 4101, 3000, options)
		got, _ := salvagedWith(t, stream[:len(stream)-int(listsAt%2)], options)
		require.True(t, bytes.HasPrefix(got, base))
	})
}

func TestAnUnrelatedBaseCostsLittle(t *testing.T) {
	t.Parallel()
	table := func(seed uint64, letters int) []byte {
		return bytes.Join(bytes.Split(sample.Random(seed, 200_000, letters), nil), []byte(","))
	}
	for _, letters := range []int{2, 3, 4, 30} {
		text := append(sample.Random(1, 200_000, letters), table(1, letters)...)
		patch := compress(t, text, from(append(sample.Random(2, 400_000, letters), table(2, letters)...), Options{}))
		assert.Less(t, len(patch), len(compress(t, text, Options{}))*103/100, "%d letters", letters)
	}
}

func TestAnUnverifiedCopyAsksForNoBase(t *testing.T) {
	noise := sample.Random(1, 8192, 256)
	text := slices.Concat(noise[:4096], noise[:100], noise[4096:8092])
	archive := compress(t, text, Options{Long: 1, BlockSize: 4096})
	for at := range 30 { // through the link and the lists
		damaged := slices.Clone(archive[:len(archive)-1000])
		damaged[starts(archive)[1]+container.HeaderSize+at] ^= 4
		got, _ := salvaged(t, damaged)
		require.Equal(t, noise[:4096], got[:4096])
	}
}
