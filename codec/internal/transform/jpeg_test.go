package transform

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

// jpegs returns files of each build. Those in testdata are drawings that cjpeg and Pillow have written.
func jpegs(t testing.TB) map[string][]byte {
	files := map[string][]byte{"baseline": testenv.Photo(1, 90, 70), "grey": greyJPEG(t, 120, 90)}
	for _, name := range []string{"progressive", "subsampled", "three-scans", "cmyk", "odd-padding"} {
		files[name] = testenv.Read(t, "testdata/"+name+".jpg")
	}
	return files
}

func greyJPEG(t testing.TB, width, height int) []byte {
	colour := must(jpeg.Decode(bytes.NewReader(testenv.Photo(2, width, height)))).(*image.YCbCr)
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, &image.Gray{Pix: colour.Y, Stride: colour.YStride, Rect: colour.Rect}, nil))
	return file.Bytes()
}

func (o outcome) size() int { return len(o.flat) + o.directory + o.coded }

func TestJPEGsOfEachBuildShrink(t *testing.T) {
	var tr trip
	for name, file := range jpegs(t) {
		out := tr.run(t, withDeflate, file)
		assert.Less(t, len(out.flat), 700*bytes.Count(file, []byte("\xFF\xDA")), "%s: only marker segments are left", name)
		assert.Less(t, out.coded, len(file)*78/100, name)
		assert.Less(t, out.directory, 50, name)
		for _, o := range []Options{{}, {Recompress: true, DeflateOnly: true}} {
			assert.Zero(t, tr.run(t, o, file).directory, name)
		}
	}
}

func TestJPEGsAreFoundInOtherFiles(t *testing.T) {
	photo, thumbnail := testenv.Photo(1, 200, 150), testenv.Photo(2, 60, 40)
	exif := join([]byte("\xFF\xE1"), binary.BigEndian.AppendUint16(nil, uint16(8+len(thumbnail))), []byte("Exif\x00\x00"), thumbnail)
	var tr trip
	alone := tr.run(t, withDeflate, photo).coded
	both := alone + tr.run(t, withDeflate, thumbnail).coded
	for name, c := range map[string]struct {
		file  []byte
		coded int
	}{
		"amid noise":     {join(noise(1, 999), photo, noise(2, 999)), alone},
		"zip":            {zipped(true, latin(1, 500), photo), alone},
		"mail in a gzip": {gzipped(mail(photo)), alone},
		"twice":          {join(photo, gzipped(photo)), alone},
		"thumbnail":      {join(photo[:2], exif, photo[2:]), both},
		"one repeats":    {join(thumbnail, photo, thumbnail), both},
	} {
		assert.Equal(t, c.coded, tr.run(t, withDeflate, c.file).coded, name)
	}
}

func TestAJPEGGoesOnAcrossEdges(t *testing.T) {
	var tr trip
	for _, file := range jpegs(t) {
		for at := 1; at < len(file); at += testenv.Scale(41, 7) {
			tr.run(t, withDeflate, file[:at], file[at:at+1], file[at+1:])
		}
	}
	photo := testenv.Photo(1, 640, 480)
	whole := tr.run(t, withDeflate, photo).size()
	assert.Less(t, whole, len(photo)*90/100)
	assert.Less(t, tr.run(t, withDeflate, photo[:30_001], photo[30_001:]).size(), whole*103/100)
	assert.Less(t, tr.run(t, Options{Recompress: true, PieceSize: 50_000}, mail(photo)).size(), whole*104/100)
}

func TestOddJPEGsComeBack(t *testing.T) {
	var tr trip
	assert.Zero(t, tr.run(t, withDeflate, testenv.Read(t, "testdata/arithmetic.jpg")).directory)
	r := rand.New(rand.NewPCG(1, 0))
	for _, name := range []string{"progressive", "three-scans", "odd-padding"} {
		for range testenv.Scale(100, 500) {
			file := testenv.Read(t, "testdata/"+name+".jpg")
			file[r.IntN(len(file))] ^= 1 << r.IntN(8)
			tr.run(t, withDeflate, file)
		}
	}
}

func TestAJPEGThatClaimsToBeHugeCostsLittle(t *testing.T) {
	var tr trip
	for name, file := range jpegs(t) {
		frame := max(bytes.Index(file, []byte("\xFF\xC0")), bytes.Index(file, []byte("\xFF\xC2")))
		for _, claim := range []string{"\xFF\xFF\xFF\xFF", "\xFF\xFF\x20\x00"} {
			copy(file[frame+5:], claim)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			tr.run(t, withDeflate, file)
			runtime.ReadMemStats(&after)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(16<<20), name)
		}
	}
}

func TestCutCodeGivesTheFrontOfAJPEG(t *testing.T) {
	block := join(latin(1, 500), testenv.Photo(1, 64, 400))
	var tr trip
	flat, r := tr.expand(t, block, nil, withDeflate)
	for cut := 0; cut < len(r.Coded); cut += max(min(97, len(r.Coded)-cut-8), 1) {
		rebuilt := make([]byte, len(block))
		n, err := tr.decoder.Rebuild(rebuilt, r.Directory, r.Coded[:cut], r.Buffers, inParts(flat))
		require.ErrorIs(t, err, ErrCorrupt)
		require.True(t, bytes.HasPrefix(block, rebuilt[:n]))
		require.Greater(t, n, len(block)*cut/len(r.Coded)-len(block)/8)
	}
	_, err := tr.decoder.Rebuild(make([]byte, len(block)), r.Directory, append(slices.Clone(r.Coded), 0), r.Buffers, inParts(flat))
	assert.ErrorContains(t, err, "left over")
	n, err := tr.decoder.Rebuild(make([]byte, len(block)), r.Directory, r.Coded, r.Buffers, func() ([]byte, error) { return flat[:600], io.EOF })
	assert.Equal(t, io.EOF, err)
	assert.LessOrEqual(t, n, 600)
}

func TestCodeThatLacksItsLastBytesGivesNoWrongOnes(t *testing.T) {
	var tr trip
	for name, file := range jpegs(t) {
		flat, r := tr.expand(t, file, nil, withDeflate)
		for lacking := 1; lacking < 6; lacking++ {
			rebuilt := make([]byte, len(file))
			n, _ := tr.decoder.Rebuild(rebuilt, r.Directory, r.Coded[:len(r.Coded)-lacking], r.Buffers, inParts(flat))
			assert.True(t, bytes.HasPrefix(file, rebuilt[:n]), name, lacking)
		}
	}
}

func TestNestingDoesNotMultiplyTheWorkOfJPEGs(t *testing.T) {
	photo := testenv.Photo(1, 40, 40)
	file := gzipped(bytes.Repeat(photo, 90))
	var tr trip
	flat, _ := tr.expand(t, file, nil, withDeflate)
	assert.Equal(t, 90-maxCodedPieces(len(file))/(len(photo)-4), bytes.Count(flat, photo))

	const kindJPEG = 10
	inner := entry{row: rows[kindJPEG], size: maxCodedPieces(100) + 1}
	_, err := Measure(100, directoryOf(entry{row: rows[kindDeflate], size: 10, textSize: inner.size}, inner))
	assert.ErrorContains(t, err, "too far")
}
