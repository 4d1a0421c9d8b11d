package flz

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func TestPhotosGainAcrossBlocksThatStayIndependent(t *testing.T) {
	t.Parallel()
	first := testenv.Photo(1, 1000, 700)
	photos := slices.Concat(first, testenv.Photo(2, 800, 600))
	options := Options{Recompress: RecompressAlways, Threads: 1}
	whole := compress(t, photos, options)
	assert.Less(t, len(whole), len(photos)*88/100)
	assert.Contains(t, methodsOf(t, whole), "recoded+")

	options.BlockSize = 128 << 10
	archive := compress(t, photos, options)
	assert.Less(t, len(archive), len(whole)*104/100)
	options.Threads = 3
	assert.True(t, bytes.Equal(archive, compress(t, photos, options)), "threads change the bytes")
	options.Long = DefaultLong
	assert.Less(t, len(compress(t, slices.Concat(photos, first), options)), len(whole)*105/100, "a photo that recurs is copied")

	damaged := flipped(archive, starts(archive)[1]+9999, 0xFF)
	damaged[starts(archive)[1]+19_999]++
	losses, _ := requireSalvaged(t, photos, damaged, "")
	assert.Equal(t, []Loss{lost(128<<10, 128<<10)}, losses)
	for _, offset := range []int64{1000, 300_000} {
		var part bytes.Buffer
		_, err := CopyRange(&part, bytes.NewReader(damaged), int64(len(damaged)), offset, 999, Options{})
		require.NoError(t, err)
		assert.Equal(t, photos[offset:][:999], part.Bytes())
	}

	losses, _ = requireSalvaged(t, photos, whole[:len(whole)/2], "cut")
	assert.Greater(t, losses[len(losses)-1].Offset, int64(len(photos)*45/100), "a cut archive gives the rows before the cut")
}

func TestAProgressivePhotoIsKeptInOneBlock(t *testing.T) {
	t.Parallel()
	photo := testenv.Read(t, "../../codec/internal/transform/testdata/progressive.jpg")
	options := Options{Recompress: RecompressAlways, BlockSize: 8 << 10}
	text := slices.Concat(sample.Periodic([]byte("abc"), 7<<10), photo)
	archive := compress(t, text, options)
	requireHolds(t, text, archive, Options{})
	assert.Less(t, len(archive), len(compress(t, photo, options))+2*container.HeaderSize+40)
}

func TestATightLimitKeepsRecompressionToDeflate(t *testing.T) {
	t.Parallel()
	options := Options{Recompress: RecompressAlways, MemoryLimit: 60 << 20}
	plan, err := options.Plan()
	require.NoError(t, err)
	assert.True(t, plan.Recompress && plan.DeflateOnly)
	archive := compress(t, slices.Concat(testenv.Photo(1, 200, 200), gzipped(t, prose(1, 30_000))), options)
	assert.Contains(t, methodsOf(t, archive), "deflate+")
}

func TestAPhotoThatRecursInOtherPiecesIsStoredOnce(t *testing.T) {
	t.Parallel()
	photo, other := testenv.Photo(1, 800, 600), testenv.Photo(2, 800, 600)
	options := Options{Recompress: RecompressAlways}
	text := slices.Concat(photo, other, mail(photo[:len(photo)*9/10]))
	archive := compress(t, text, options)
	requireHolds(t, text, archive, Options{})
	assert.Less(t, len(archive), len(photo)+len(compress(t, other, options))+1000)
}
