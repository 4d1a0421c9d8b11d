package gif

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/codestream"
	"flexz/internal/budget"
	"flexz/internal/sample"
)

func optimized(t *testing.T, before []byte, options codestream.Options) []byte {
	after, _, err := Optimize(before, options)
	require.NoError(t, err)
	requireSame(t, before, after)
	return after
}

func TestThreadsChangeNeitherBytesNorNotes(t *testing.T) {
	var frames [][]byte
	for seed := range 12 {
		height := 1 + seed%5*4
		frames = append(frames, image(100, height+seed%4/3, wrap(8, plain(t, sample.Words(uint64(seed), 100*height)))))
	}
	before := file(frames...)
	want, wantNotes, err := Optimize(before, codestream.Options{Threads: 1})
	require.NoError(t, err)
	require.Len(t, wantNotes, 3)
	require.Less(t, len(want), len(before))
	for _, threads := range []int{2, 5, 40} {
		got, notes, err := Optimize(before, codestream.Options{Threads: threads})
		require.NoError(t, err)
		assert.Equal(t, want, got)
		assert.Equal(t, wantNotes, notes)
	}
	_, _, err = Optimize(before, codestream.Options{Threads: -1})
	assert.ErrorContains(t, err, "out of range")
}

func TestTheSearchStopsIfItsFirstRoundGainsNothing(t *testing.T) {
	pixels := sample.Random(1, 400, 4)
	framed := func(options codestream.Options) []byte {
		data, err := encode(pixels, nil, options)
		require.NoError(t, err)
		return image(20, 20, data)
	}
	wasteful, ordinary, searched := image(20, 20, wrap(8, plain(t, pixels))), framed(codestream.Options{Effort: codestream.Fastest}), framed(codestream.Options{})
	require.Less(t, len(searched), len(ordinary))
	rest := bytes.Repeat(searched, 3*sampleSteps)
	assert.Equal(t, file(searched, rest), optimized(t, file(ordinary, rest), codestream.Options{}), "the largest frame is in the sample")

	// The first frame is not in the sample, since others are larger by their spare bytes.
	padded, err := encode(pixels, make([]byte, len(wasteful)), codestream.Options{})
	require.NoError(t, err)
	large := bytes.Repeat(image(20, 20, padded), 4*sampledLargest)
	many := func(first, others []byte) []byte { return file(first, bytes.Repeat(others, 3*sampleSteps), large) }
	best := many(searched, searched)
	assert.Equal(t, many(ordinary, searched), optimized(t, many(ordinary, searched), codestream.Options{}))
	assert.Equal(t, best, optimized(t, many(ordinary, ordinary), codestream.Options{}), "the sample gains")
	assert.Equal(t, best, optimized(t, many(wasteful, searched), codestream.Options{}), "the ordinary encoder gains")
	assert.Equal(t, best, optimized(t, many(ordinary, searched), codestream.Options{Compatible: true}), "each frame is rewritten")
}

func TestFramesAtOnceFitTheWorkAndTheMemory(t *testing.T) {
	atOnce := func(threads int, pixels ...int64) int {
		var frames []frame
		var chosen []int
		for i, count := range pixels {
			frames, chosen = append(frames, frame{pixels: count}), append(chosen, i)
		}
		return framesAtOnce(frames, chosen, threads)
	}
	screens := slices.Repeat([]int64{1 << 20}, 100)
	assert.Equal(t, 8, atOnce(8, screens...))
	assert.Equal(t, 1, atOnce(8, 1<<20, 100, 100), "one frame has nearly all the work")
	assert.Equal(t, 1, atOnce(8, slices.Repeat([]int64{MaxFramePixels}, 60)...))

	defer func(host budget.Machine) { budget.Host = host }(budget.Host)
	budget.Host.Available = 100 << 20
	assert.Equal(t, 1, atOnce(8, screens...))
}

func TestAThousandFullScreensAreNotRefused(t *testing.T) {
	_, notes, err := Optimize(file(bytes.Repeat(image(1920, 1080, wrap(8, nil)), 1000)), codestream.Options{})
	require.NoError(t, err)
	assert.Len(t, notes, 1000)
}
