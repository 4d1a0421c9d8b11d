package transform

import (
	"bytes"
	"image"
	"image/color/palette"
	"image/gif"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/codestream"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func lzwCodes(text []byte, d codestream.Dialect, effort codestream.Effort) []byte {
	return must(codestream.Encode(nil, text, d, codestream.Options{Effort: effort}))
}

func dotZ(text []byte, bits int, effort codestream.Effort) []byte {
	return join([]byte{0x1F, 0x9D, 0x80 | byte(bits)}, lzwCodes(text, codestream.Z(bits), effort))
}

// gifFrame has sub-blocks of the sizes in turn.
func gifFrame(pixels []byte, codeSize int, sizes ...int) []byte {
	frame := append([]byte("\x00,\x00\x00\x00\x00\x10\x00\x10\x00\x00"), byte(codeSize))
	for i, codes := 0, lzwCodes(pixels, codestream.GIF(codeSize), codestream.Default); len(codes) > 0; i++ {
		n := min(sizes[i%len(sizes)], len(codes))
		frame, codes = append(append(frame, byte(n)), codes[:n]...), codes[n:]
	}
	return append(frame, 0, ';')
}

func gifOf(pixels []byte, width int) []byte {
	var file bytes.Buffer
	picture := &image.Paletted{Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, len(pixels)/width), Palette: palette.Plan9}
	return must(&file, gif.Encode(&file, picture, nil)).Bytes()
}

// lzwFiles returns text in each dialect, from a greedy encoder.
func lzwFiles(text []byte) map[string][]byte {
	return map[string][]byte{
		".Z": dotZ(text, 16, codestream.Fastest), ".Z with a full table": dotZ(text, 10, codestream.Fastest), "GIF": gifOf(text, 100),
		"TIFF": lzwCodes(text, codestream.TIFF(), codestream.Fastest), "PDF": lzwCodes(text, codestream.PDF(0), codestream.Fastest),
	}
}

func TestLZWIsFoundInEachDialect(t *testing.T) {
	text := join(latin(1, 40_000), sample.Words(1, 40_000))
	var tr trip
	for name, file := range lzwFiles(text) {
		for _, after := range [][]byte{nil, make([]byte, 2000), latin(2, 2000)} {
			out := tr.run(t, withDeflate, join(noise(1, 99), file, after))
			assert.True(t, bytes.Contains(out.flat, text), name)
			assert.Less(t, out.size(), len(text)+len(after)+1200, name)
			assert.True(t, bytes.HasSuffix(out.flat, after[len(after)/4:]), "%s: what follows is not taken for codes", name)
		}
		assert.Zero(t, tr.run(t, Options{}, file).directory, name)
	}
}

func TestFlexibleLZWAndOddSubBlocksComeBack(t *testing.T) {
	text, pixels := sample.Words(1, 60_000), sample.Mutated(1, 500, 60, 4, 20)
	for i := range pixels {
		pixels[i] &= 3
	}
	var tr trip
	for name, c := range map[string]struct{ text, file []byte }{
		".Z": {text, join(dotZ(text, 11, codestream.Best), make([]byte, 3000))}, "TIFF": {text, lzwCodes(text, codestream.TIFF(), codestream.Default)},
		"254": {text, gifFrame(text, 8, 254)}, "ragged": {pixels, gifFrame(pixels, 2, 255, 1, 77)},
	} {
		out := tr.run(t, withDeflate, c.file)
		assert.True(t, bytes.Contains(out.flat, c.text), name)
		assert.Less(t, out.directory, len(c.file)/5, name)
	}
}

func TestLZWGoesOnAcrossEdges(t *testing.T) {
	text := latin(1, 3000)
	files := lzwFiles(text)
	files["two bits"] = gifFrame(bytes.Map(func(r rune) rune { return r & 3 }, text), 2, 200, 3)
	var tr trip
	for _, file := range files {
		for at := 1; at < len(file); at += testenv.Scale(29, 7) {
			tr.run(t, withDeflate, file[:at], file[at:at+1], file[at+1:])
			tr.run(t, Options{Recompress: true, PieceSize: at}, file)
		}
	}

	text = sample.Words(1, 400_000)
	for name, file := range lzwFiles(text) {
		o := Options{Recompress: true, PieceSize: 50_000}
		for _, nested := range [][]byte{file, mail(file), dotZ(file, 12, codestream.Fastest)} {
			assert.Less(t, tr.run(t, o, nested).size(), len(text)+2500, "%s: the table is kept within a block", name)
		}
		out := tr.run(t, o, file[:len(file)/7], file[len(file)/7:])
		assert.True(t, bytes.Contains(out.flat, text), "%s: the table is sent to the next block", name)
	}
}

func TestDamagedLZWComesBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var tr trip
	for _, name := range []string{".Z with a full table", "GIF", "TIFF"} {
		whole := lzwFiles(latin(1, 6000))[name]
		for range testenv.Scale(100, 700) {
			file := slices.Clone(whole)
			file[r.IntN(len(file))] ^= 1 << r.IntN(8)
			tr.run(t, Options{Recompress: true, PieceSize: 2000}, file)
		}
	}
}

func TestABlockCannotUseTheLZWTableOfTheOneBefore(t *testing.T) {
	const kindLZW = 11
	var tr trip
	tr.run(t, withDeflate, dotZ(latin(1, 6000), 16, codestream.Fastest))
	directory := directoryOf(entry{row: rows[kindLZW], size: 2, textSize: 1, side: []byte{0, 16, 0}})
	_, err := tr.decoder.Rebuild(make([]byte, 2), directory, nil, 1, inParts([]byte("a")))
	assert.ErrorContains(t, err, "LZW piece does not fit")
}

func TestLZWFromOtherProgramsNeedsLittleSideInformation(t *testing.T) {
	text := testenv.Corpus(t, "canterbury/lcet10.txt")[:400_000]
	var tr trip
	for name, file := range map[string][]byte{
		"compress": testenv.Run(t, text, "compress", "-b", "12"),
		"gifsicle": testenv.Run(t, gifOf(text, 800), "gifsicle"),
		"giflib":   testenv.Run(t, gifOf(text, 800), "giftool"),
	} {
		out := tr.run(t, withDeflate, file)
		require.Greater(t, len(out.flat), len(text), name)
		assert.Less(t, out.directory, 200, name)
	}
}
