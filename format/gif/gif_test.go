package gif

import (
	"bytes"
	"encoding/binary"
	stdgif "image/gif"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/codestream"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// image is a descriptor and its data.
func image(width, height int, data []byte) []byte {
	size := binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(nil, uint16(width)), uint16(height))
	return slices.Concat([]byte{imageMarker, 0, 0, 0, 0}, size, []byte{0}, data)
}

// file is a 100 by 100 screen with 256 colours, and the blocks.
func file(blocks ...[]byte) []byte {
	return slices.Concat([]byte("GIF89a\x64\x00\x64\x00\xF7\x00\x00"), sample.Random(1, 768, 256), slices.Concat(blocks...), []byte{trailerMarker})
}

func plain(t testing.TB, pixels []byte) []byte {
	stream, err := codestream.Encode(nil, pixels, codestream.GIF(8), codestream.Options{Effort: codestream.Fastest})
	require.NoError(t, err)
	return stream
}

// outsideFrames returns all the bytes that must not change.
func outsideFrames(t *testing.T, gif []byte) (parts [][]byte) {
	frames, err := findFrames(gif)
	require.NoError(t, err)
	from := 0
	for _, f := range frames {
		parts, from = append(parts, gif[from:f.start]), f.end
	}
	return append(parts, gif[from:])
}

// requireSame compares by our own walk and, if it reads the original, by Go's decoder.
func requireSame(t *testing.T, before, after []byte) {
	require.LessOrEqual(t, len(after), len(before))
	require.Equal(t, outsideFrames(t, before), outsideFrames(t, after))
	if config, err := stdgif.DecodeConfig(bytes.NewReader(before)); err != nil || config.Width*config.Height > 1<<22 {
		return
	}
	if want, err := stdgif.DecodeAll(bytes.NewReader(before)); err == nil {
		got, err := stdgif.DecodeAll(bytes.NewReader(after))
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

// requireSameOutside compares by giflib and by gifdiff, where each reads the original.
func requireSameOutside(t *testing.T, before, after []byte) (judges int) {
	testenv.Need(t, "gifdiff", "gif2rgb")
	dir := t.TempDir()
	a, b := filepath.Join(dir, "a.gif"), filepath.Join(dir, "b.gif")
	require.NoError(t, os.WriteFile(a, before, 0o600))
	require.NoError(t, os.WriteFile(b, after, 0o600))
	if exec.Command("gifdiff", a, a).Run() == nil {
		testenv.Run(t, nil, "gifdiff", a, b)
		judges++
	}
	if want, err := exec.Command("gif2rgb", "-1", a).Output(); err == nil {
		require.True(t, bytes.Equal(want, testenv.Run(t, nil, "gif2rgb", "-1", b)), "giflib sees other pixels")
		judges++
	}
	return judges
}

func TestKeepsEverythingButTheCodes(t *testing.T) {
	comment, unknown := []byte("\x21\xFE\x02h;\x01i\x00"), []byte("\x21\x2A\x01,\x00")
	small := bytes.Map(func(r rune) rune { return r & 3 }, sample.Words(2, 10_000))
	before := append(file(comment, image(100, 100, wrap(8, plain(t, sample.Words(1, 10_000)))), unknown, image(100, 100, wrap(8, plain(t, small)))), "after"...)
	after, notes, err := Optimize(before, codestream.Options{})
	require.NoError(t, err)
	assert.Empty(t, notes)
	assert.Less(t, len(after), len(before))
	requireSame(t, before, after)
	frames, err := findFrames(after)
	require.NoError(t, err)
	assert.EqualValues(t, 2, after[frames[1].start], "the code size shrinks to fit")

	again, _, err := Optimize(after, codestream.Options{Effort: codestream.Fastest})
	require.NoError(t, err)
	assert.Equal(t, after, again, "a worse encoding is not taken")
}

func TestSpareBytesAfterTheEndCodeAreKept(t *testing.T) {
	pixels := sample.Words(1, 10_000)
	before := file(image(100, 100, wrap(8, append(plain(t, pixels), "spare"...))))
	after, notes, err := Optimize(before, codestream.Options{})
	require.NoError(t, err)
	assert.Empty(t, notes)
	assert.Less(t, len(after), len(before))
	frames, err := findFrames(after)
	require.NoError(t, err)
	got, spare, err := decoder{}.pixels(after[frames[0].start:frames[0].end], 10_000)
	require.NoError(t, err)
	assert.Equal(t, [][]byte{pixels, []byte("spare")}, [][]byte{got, spare})
}

func TestFramesNotFullyUnderstoodAreCopied(t *testing.T) {
	pixels := sample.Words(1, 10_000)
	stream := plain(t, pixels)
	for cause, frame := range map[string][]byte{
		"more than its 9900 pixels": image(100, 99, wrap(8, stream)),
		"only 10000 of its 10100":   image(100, 101, wrap(8, stream)),
		"code size is 2 to 8":       image(1, 1, wrap(1, []byte{0x32})),
		"not in the table":          image(1, 1, wrap(8, []byte{0xFF, 0xFF})),
		"no pixels":                 image(0, 1, wrap(8, stream)),
		"the limit is":              image(65535, 65535, wrap(8, stream)),
	} {
		before := file(frame, image(100, 100, wrap(8, stream)))
		after, notes, err := Optimize(before, codestream.Options{})
		require.NoError(t, err)
		require.Len(t, notes, 1)
		assert.Contains(t, notes[0], cause)
		assert.True(t, bytes.Contains(after, frame), cause)
		assert.Less(t, len(after), len(before), "the other frame is still optimized")
	}
}

func TestAMissingEndCodeIsMended(t *testing.T) {
	pixels := sample.Words(1, 10_000)
	stream := plain(t, pixels)
	after, notes, err := Optimize(file(image(100, 100, wrap(8, stream[:len(stream)-1]))), codestream.Options{})
	require.NoError(t, err)
	assert.Empty(t, notes)
	requireSame(t, file(image(100, 100, wrap(8, stream))), after)
}

func TestCompatibleNeverGrowsAFile(t *testing.T) {
	frozen, _, err := Optimize(file(image(400, 300, wrap(8, plain(t, sample.Random(1, 120_000, 4))))), codestream.Options{})
	require.NoError(t, err)
	after, notes, err := Optimize(frozen, codestream.Options{Compatible: true})
	require.NoError(t, err)
	assert.Equal(t, frozen, after)
	assert.Equal(t, []string{"frame 1 is copied as it is: a compatible encoding would be larger"}, notes)
}

func TestRefusals(t *testing.T) {
	whole := file([]byte("\x21\xFE\x01c\x00"), image(2, 1, wrap(8, plain(t, []byte{1, 2}))))
	for size := 6; size < len(whole)-1; size++ {
		if _, _, err := Optimize(whole[:size], codestream.Options{}); size != 781 && size != 786 { // between blocks
			require.ErrorIs(t, err, io.ErrUnexpectedEOF, "%d bytes", size)
		}
	}
	_, _, err := Optimize([]byte("\x89PNG\r\n"), codestream.Options{})
	require.ErrorContains(t, err, "PNG")
	_, _, err = Optimize(file([]byte{0x55}), codestream.Options{})
	require.ErrorIs(t, err, ErrFormat)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, _, err = Optimize(file(bytes.Repeat(image(8000, 8000, wrap(8, nil)), MaxFilePixels/(8000*8000)+1)), codestream.Options{})
	runtime.ReadMemStats(&after)
	require.ErrorIs(t, err, ErrTooLarge)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}

func TestConformanceSuite(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "corpus/gif-suite"), "*.gif"))
	require.NoError(t, err)
	changed := 0
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			before := testenv.Read(t, path)
			for _, options := range []codestream.Options{{}, {Compatible: true}} {
				after, _, err := Optimize(before, options)
				if err != nil {
					require.ErrorContains(t, err, "cut short in frame")
					_, err := stdgif.DecodeAll(bytes.NewReader(before))
					require.Error(t, err, "refused a file that Go reads")
				} else if !bytes.Equal(before, after) {
					changed++
					requireSame(t, before, after)
					require.Positive(t, requireSameOutside(t, before, after))
				}
			}
		})
	}
	assert.Greater(t, changed, 10)
}

func TestPictureTargets(t *testing.T) {
	for effort, column := range map[codestream.Effort]string{codestream.Default: "flexigif", codestream.Best: "flexigif_p"} {
		if effort == codestream.Best && !testenv.Thorough() {
			continue
		}
		ours, theirs := 0, 0
		for _, row := range testenv.Expected(t, "gif-sizes.tsv") {
			before := testenv.Corpus(t, row["file"])
			after, notes, err := Optimize(before, codestream.Options{Effort: effort})
			require.NoError(t, err)
			require.Empty(t, notes)
			requireSame(t, before, after)
			require.Equal(t, 2, requireSameOutside(t, before, after))
			size, err := strconv.Atoi(row[column])
			require.NoError(t, err)
			if ours, theirs = ours+len(after), theirs+size; effort == codestream.Best {
				assert.LessOrEqual(t, len(after), size, row["file"])
			}
		}
		assert.Less(t, ours, theirs)
	}
}

func FuzzOptimize(f *testing.F) {
	f.Add(slices.Concat([]byte("GIF89a\x14\x00\x14\x00\x00\x00\x00\x21\xFE\x01c\x00"), image(20, 20, wrap(8, plain(f, sample.Words(1, 400)))), []byte(";")))
	f.Add(slices.Concat([]byte("GIF87a\x01\x00\x01\x00\x80\x00\x00abcdef"), image(1, 1, wrap(2, []byte{0x4C, 0x01, 0})), []byte(";")))
	f.Fuzz(func(t *testing.T, before []byte) {
		if after, _, err := Optimize(before, codestream.Options{}); err == nil {
			requireSame(t, before, after)
		}
	})
}
