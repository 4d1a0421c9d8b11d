package flz

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// prose has a larger vocabulary than sample.Words, as words pay only then.
func prose(seed uint64, size int) (text []byte) {
	rng := rand.New(rand.NewPCG(seed, 2))
	zipf := rand.NewZipf(rng, 1.1, 2, 3000)
	for len(text) < size {
		word := zipf.Uint64()
		for _, letter := range sample.Random(word, 3+int(word%6), 20) {
			text = append(text, 'a'+letter%26)
		}
		text = append(text, [...]string{" ", " ", " ", " ", " ", " ", " ", ", ", ".\n"}[rng.IntN(9)]...)
	}
	return text[:size]
}

func gzipped(t testing.TB, text []byte) []byte {
	var out bytes.Buffer
	writeAndClose(t, gzip.NewWriter(&out), text)
	return out.Bytes()
}

func zipped(t testing.TB, files ...[]byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i, file := range files {
		entry, err := w.Create(fmt.Sprint("file", i))
		require.NoError(t, err)
		_, err = entry.Write(file)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return out.Bytes()
}

func picture(t testing.TB, rows int) []byte {
	const width = 200
	var out bytes.Buffer
	gray := &image.Gray{Pix: sample.Log(1, width*rows), Stride: width, Rect: image.Rect(0, 0, width, rows)}
	require.NoError(t, png.Encode(&out, gray))
	return out.Bytes()
}

func mail(attachment []byte) []byte {
	text := []byte("Content-Transfer-Encoding: base64\r\n\r\n")
	for line := range slices.Chunk(attachment, 57) {
		text = append(base64.StdEncoding.AppendEncode(text, line), "\r\n"...)
	}
	return text
}

func asUTF16(text []byte, order binary.AppendByteOrder) (wide []byte) {
	for _, unit := range utf16.Encode([]rune("\uFEFF" + string(text))) {
		wide = order.AppendUint16(wide, unit)
	}
	return wide
}

// folder has every kind of stream, and some within others.
func folder(t testing.TB) []byte {
	var object bytes.Buffer
	writeAndClose(t, zlib.NewWriter(&object), sample.Log(3, 4000))
	return slices.Concat(
		gzipped(t, prose(1, 30_000)), sample.Random(1, 300, 256), object.Bytes(), asUTF16(prose(2, 9000), binary.BigEndian),
		mail(zipped(t, sample.Log(4, 5000), picture(t, 30))), sample.Words(1, 2000),
	)
}

func methodsOf(t *testing.T, archive []byte) string {
	info, err := Stat(bytes.NewReader(archive))
	require.NoError(t, err)
	return strings.Join(info.Methods, ",")
}

func TestDeflateIsUndoneFromLevel7OrWhenAskedFor(t *testing.T) {
	t.Parallel()
	text := sample.Log(1, testenv.Scale(20_000, 60_000))
	packed := gzipped(t, text)
	for level := BestSpeed; level <= BestCompression; level++ {
		for _, mode := range []Recompression{RecompressByLevel, RecompressAlways, RecompressNever} {
			var archive bytes.Buffer
			w := newWriter(t, &archive, Options{Level: level, Recompress: mode})
			writeAndClose(t, w, packed)
			requireHolds(t, packed, archive.Bytes(), Options{})
			if mode == RecompressAlways || mode == RecompressByLevel && level >= 7 {
				assert.Less(t, archive.Len(), len(compress(t, text, Options{Level: level}))*104/100, "-%d", level)
				assert.Equal(t, 1, w.Recompressed())
				assert.Contains(t, methodsOf(t, archive.Bytes()), "deflate+")
			} else {
				assert.Zero(t, w.Recompressed())
				assert.NotContains(t, methodsOf(t, archive.Bytes()), "deflate")
			}
		}
	}
	for _, kind := range []lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP} {
		archive := compress(t, slices.Concat(folder(t), prose(1, 50_000)), Options{Dictionary: &lzw.Config{Kind: kind, Bits: 16}})
		assert.Less(t, archive[container.StartSize], byte(6), "%v stays plain", kind)
	}
}

func TestOtherTransformsNeedNoOption(t *testing.T) {
	t.Parallel()
	text := prose(1, 300_000)
	for level := BestSpeed; level <= 7; level += testenv.Scale(2, 1) {
		options := Options{Level: level}
		plain := compress(t, text, options)
		assert.Equal(t, level > 1, strings.HasPrefix(methodsOf(t, plain), "words+"), "-%d", level)
		requireHolds(t, text, plain, Options{})
		for _, encoded := range [][]byte{asUTF16(text, binary.LittleEndian), asUTF16(text, binary.BigEndian), mail(text)} {
			archive := compress(t, encoded, options)
			assert.Less(t, len(archive), len(plain)*102/100, "-%d", level)
			requireHolds(t, encoded, archive, Options{})
		}
	}
}

func TestAStreamGoesOnAcrossBlocksThatStayIndependent(t *testing.T) {
	t.Parallel()
	text := sample.Log(1, 3<<20)
	for name, packed := range map[string][]byte{"gzip": gzipped(t, text), "in a mail": mail(zipped(t, text))} {
		options := Options{Recompress: RecompressAlways, BlockSize: 128 << 10, Threads: 1}
		archive := compress(t, packed, options)
		assert.Less(t, len(archive), len(compress(t, text, options))*110/100, name)

		var piped bytes.Buffer
		options.Threads = 4
		w := newWriter(t, &piped, options)
		_, err := w.ReadFrom(iotest.HalfReader(bytes.NewReader(packed)))
		require.NoError(t, errors.Join(err, w.Close()))
		assert.True(t, bytes.Equal(archive, piped.Bytes()), "threads change the bytes")
		assert.Equal(t, 1, w.Recompressed())

		at := starts(archive)
		require.Greater(t, len(at), 4)
		damaged := flipped(archive, at[1]+99, 4)
		losses, _ := requireSalvaged(t, packed, damaged, name)
		assert.Equal(t, []Loss{lost(128<<10, 128<<10)}, losses)
		var part bytes.Buffer
		_, err = CopyRange(&part, bytes.NewReader(damaged), int64(len(damaged)), 300_000, 999, Options{})
		require.NoError(t, err)
		assert.Equal(t, packed[300_000:][:999], part.Bytes())
	}
}

func TestLongRepeatsLeaveStreamsWhole(t *testing.T) {
	t.Parallel()
	// As in a tar file, each stream has much the same bytes before it, and some streams recur.
	var files [][]byte
	for i := range uint64(60) {
		files = append(files, sample.Random(0, 700, 256), gzipped(t, prose(i, 9000)))
	}
	once := slices.Concat(files...)
	options := Options{Recompress: RecompressAlways, BlockSize: 64 << 10}
	unlinked := compress(t, once, options)
	options.Long = DefaultLong
	for _, text := range [][]byte{once, slices.Concat(once, files[1], once[999:])} {
		archive := compress(t, text, options)
		assert.Less(t, len(archive), len(unlinked)*102/100)
		requireHolds(t, text, archive, Options{})
	}
}

func TestLongRepeatsWinInAStreamThatGainsNothing(t *testing.T) {
	t.Parallel()
	photo := func(seed uint64) []byte { return sample.Random(seed, 150_000, 256) }
	photos := slices.Concat(photo(0), photo(1), photo(2), photo(0)[:80_000], photo(3), photo(4))
	options := Options{Recompress: RecompressAlways, BlockSize: 256 << 10, Long: DefaultLong}
	for _, text := range [][]byte{gzipped(t, photos), base64.StdEncoding.AppendEncode(nil, photos)} {
		archive := compress(t, text, options)
		assert.Less(t, len(archive), len(photos)-60_000)
		requireHolds(t, text, archive, Options{})
	}
}

func TestChanceWordsAreNotReplaced(t *testing.T) {
	t.Parallel()
	text := sample.Random(1, 300_000, 2)
	for i, b := range text {
		text[i] = "D "[b&1]
	}
	assert.NotContains(t, methodsOf(t, compress(t, text, Options{Level: 6})), "words")
}

func TestOnlyATightLimitDropsTheTransforms(t *testing.T) {
	text := prose(1, 100_000)
	for limit, want := range map[int64]string{8 << 20: "lzfg+", 32 << 20: "words+", 64 << 20: "words+"} {
		assert.True(t, strings.HasPrefix(methodsOf(t, compress(t, text, Options{MemoryLimit: limit})), want), limit)
	}
	_, err := Options{MemoryLimit: 8 << 20, Recompress: RecompressAlways}.Plan()
	require.ErrorIs(t, err, ErrMemoryLimit)
}

func TestStreamsThatDoNotPayStayAsTheyAre(t *testing.T) {
	t.Parallel()
	var tokens []byte
	for i := range uint64(300) {
		token := base64.StdEncoding.EncodeToString(sample.Random(i*i%11, 600+int(i*i%11), 256))
		tokens = fmt.Appendf(tokens, "GET /%d %s\n", i*i, token)
	}
	assert.NotContains(t, methodsOf(t, compress(t, tokens, Options{})), "streams")
	for name, text := range map[string][]byte{
		"noise":   gzipped(t, sample.Random(1, 100_000, 256)),
		"repeats": bytes.Repeat(gzipped(t, prose(1, 200_000)), 3),
		"bomb":    gzipped(t, make([]byte, 64<<20)),
	} {
		options := Options{BlockSize: 256 << 10}
		plain := compress(t, text, options)
		options.Recompress = RecompressAlways
		archive := compress(t, text, options)
		assert.LessOrEqual(t, len(archive), len(plain), name)
		requireHolds(t, text, archive, Options{})
	}
}

func TestThePlanAndTheHeadersBoundTheMemoryOfTransforms(t *testing.T) {
	text := slices.Concat(gzipped(t, sample.Log(1, testenv.Scale(1<<20, 3<<20))), folder(t))
	for _, level := range []int{1, 5, 7} {
		options := Options{Level: level, Recompress: RecompressAlways, Threads: 1, MemoryLimit: 400 << 20, Size: int64(len(text))}
		p, err := options.Plan()
		require.NoError(t, err)
		var archive []byte
		writing, _ := allocated(func() { archive = compress(t, text, options) })
		assert.Less(t, int64(writing), p.Memory(int64(len(text)), 1), "-%d", level)

		info, err := Stat(bytes.NewReader(archive))
		require.NoError(t, err)
		require.Contains(t, info.Methods[0], "deflate+")
		assert.LessOrEqual(t, info.Memory, p.ReadMemory(int64(len(text))))
		reading, _ := allocated(func() { _, err = readAll(archive, Options{MemoryLimit: info.Memory}) })
		require.NoError(t, err)
		assert.Less(t, int64(reading), info.Memory, "-%d", level)
	}
}

func TestTheStartOfACutBlockComesThroughTheTransforms(t *testing.T) {
	t.Parallel()
	for name, text := range map[string][]byte{
		"words": prose(1, 200_000), "UTF-16": asUTF16(prose(1, 100_000), binary.LittleEndian),
		"deflate": zipped(t, slices.Collect(slices.Chunk(prose(1, 200_000), 10_000))...),
	} {
		archive := compress(t, text, Options{Recompress: RecompressAlways})
		got, losses := salvaged(t, archive[:len(archive)-100])
		require.True(t, losses[0].Unverified, name)
		assert.Greater(t, losses[0].Length, int64(len(text))*85/100, name)
		assert.True(t, bytes.Equal(text[:losses[0].Length], got[:losses[0].Length]), name)
	}
}

// FuzzTransforms is for the encoder's side, and the edges of blocks and segments.
func FuzzTransforms(f *testing.F) {
	f.Add(folder(f), uint8(5))
	f.Add(gzipped(f, sample.Log(1, 40_000)), uint8(1))
	f.Add(prose(1, 9000), uint8(12))
	for _, name := range []string{"ascii85", "hexadecimal", "escapes"} {
		text, err := Decompress(nil, testenv.Read(f, "testdata/"+name+".flz"), Options{})
		require.NoError(f, err)
		f.Add(text, uint8(3))
	}
	f.Fuzz(func(t *testing.T, text []byte, knobs uint8) {
		options := Options{Level: int(knobs % 8), BlockSize: smallestBlock << (knobs / 8 % 4), Recompress: RecompressAlways}
		requireHolds(t, text, compress(t, text, options), Options{})
	})
}

// FuzzSegments goes behind the checksums, as a payload with transforms.
func FuzzSegments(f *testing.F) {
	for _, text := range [][]byte{folder(f), prose(1, 20_000)} {
		for _, level := range []int{2, 5} {
			block := records(compress(f, text, Options{Level: level, Recompress: RecompressAlways}))[1]
			f.Add(block[:4], uint16(len(text)), block[container.HeaderSize:])
		}
	}
	var c codec.Coder
	f.Fuzz(func(t *testing.T, method []byte, size uint16, payload []byte) {
		var m codec.Method
		copy(m[:], method)
		if size == 0 || m.Validate(int(size)) != nil || m.Memory(int(size)) > 64<<20 {
			return
		}
		whole, start := make([]byte, size), sample.Random(1, int(size), 256)
		err := c.Decode(whole, payload, m)
		decided := c.DecodeStart(start, payload[:len(payload)*7/8], m)
		if err == nil {
			require.True(t, bytes.Equal(whole[:decided], start[:decided]))
		}
	})
}

// Windows writes as zlib does, but reaches a little farther back.
func TestAWriterThatIsNearlyZlib(t *testing.T) {
	picture := testenv.Read(t, testenv.Shared(t, "cases/treegdi.png"))
	assert.Less(t, len(compress(t, picture, Options{Recompress: RecompressAlways})), 129_600)
}
