package transform

import (
	"bytes"
	"compress/gzip"
	"encoding/base32"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

var withDeflate = Options{Recompress: true}

// A trip takes blocks through the transforms and back.
type trip struct {
	follower, encoder Encoder
	decoder           Decoder
}

// An outcome is the sum over some blocks. Those left as they were count as flat text.
type outcome struct {
	flat      []byte
	directory int
	streams   int
	coded     int
}

func (tr *trip) expand(t testing.TB, block []byte, from *Carry, o Options) (flat []byte, r Result) {
	last := 0
	r = tr.encoder.Expand(block, from, o, func(text []byte, done int) bool {
		if len(text) == 0 || done < last || done > len(block) {
			t.Fatalf("emitted %d bytes at %d, after %d", len(text), done, last)
		}
		flat, last = append(flat, text...), done
		return true
	})
	require.Len(t, flat, r.TextSize)
	return flat, r
}

// inParts returns a pull function that gives text a few bytes at a time.
func inParts(text []byte) func() ([]byte, error) {
	return func() ([]byte, error) {
		part := text[:min(len(text), 997)]
		text = text[len(part):]
		return part, nil
	}
}

func (tr *trip) run(t testing.TB, o Options, blocks ...[]byte) (out outcome) {
	var carry *Carry
	for _, block := range blocks {
		from := carry
		if o.Recompress {
			carry, _ = tr.follower.Follow(block, from, o)
		}
		flat, r := tr.expand(t, block, from, o)
		if r.Directory == nil {
			require.Empty(t, flat)
			out.flat = append(out.flat, block...)
			continue
		}
		require.LessOrEqual(t, r.Buffers, o.MaxBuffers())
		rebuilt := make([]byte, len(block))
		n, err := tr.decoder.Rebuild(rebuilt, r.Directory, r.Coded, r.Buffers, inParts(flat))
		require.NoError(t, err)
		require.True(t, bytes.Equal(block, rebuilt[:n]))
		out = outcome{append(out.flat, flat...), out.directory + len(r.Directory), out.streams + r.Streams, out.coded + r.CodedSize}
	}
	return out
}

func TestDeflateIsFoundInItsWrappers(t *testing.T) {
	text, other := latin(1, 5000), latin(2, 3000)
	headerCRC := gzipped(text)
	headerCRC[3] |= 2
	zip64 := zipped(false, text)
	copy(zip64[18:], bytes.Repeat([]byte{0xFF}, 8))
	badCRC := pngOf(text, 300)
	badCRC[33+8+300]++
	var tr trip
	for name, c := range map[string]struct {
		file    []byte
		streams int
	}{
		"gzip":            {gzipped(text), 1},
		"gzip's fields":   {gzippedWith(gzip.Header{Name: strings.Repeat("n", 5000), Comment: "c", Extra: []byte{0, 1}}, 9, text), 1},
		"header CRC":      {slices.Insert(headerCRC, 10, 1, 2), 1},
		"members":         {join(gzipped(other), gzipped(text)), 2},
		"stored":          {gzippedWith(gzip.Header{}, gzip.NoCompression, gzipped(text)), 2},
		"zlib":            {zlibbed(text), 1},
		"small window":    {join([]byte{0x58, 0x09}, deflated(text)), 1},
		"zip":             {zipped(false, other, text), 2},
		"zip descriptors": {zipped(true, other, text), 2},
		"zip64":           {zip64, 1},
		"PNG":             {pngOf(text, 1<<20), 1},
		"PNG in crumbs":   {pngOf(text, 1), 1},
		"PNG's bad CRC":   {badCRC, 1},
		"APNG":            {frameOf(text, 400), 1},
		"nested":          {nested(text), 4},
		"in UTF-16":       {wide(binary.BigEndian, mail(gzipped(text))), 1},
	} {
		t.Run(name, func(t *testing.T) {
			for _, file := range [][]byte{c.file, join(noise(1, 3001), c.file, noise(2, 3000))} {
				out := tr.run(t, withDeflate, file)
				assert.Equal(t, c.streams, out.streams)
				assert.True(t, bytes.Contains(out.flat, text))
			}
			assert.Zero(t, tr.run(t, Options{}, c.file).streams)
		})
	}
}

func TestFieldsThatTheTextGivesAreDropped(t *testing.T) {
	text := latin(1, 5000)
	var tr trip
	assert.Len(t, tr.run(t, withDeflate, gzipped(text)).flat, 10+len(text))
	assert.Len(t, tr.run(t, withDeflate, zlibbed(text)).flat, 2+len(text))
	for _, descriptors := range []bool{false, true} {
		crc := appendRecord(nil, text, 0)[:4]
		out := tr.run(t, withDeflate, zipped(descriptors, text, latin(2, 900), text))
		assert.False(t, bytes.Contains(out.flat, crc))
	}
}

func TestBase64IsFound(t *testing.T) {
	text := latin(1, 4000)
	std, url := base64.StdEncoding, base64.RawURLEncoding
	lines := inLines(std, text, 76, "\n")
	var tr trip
	check := func(name string, text, file []byte) {
		out := tr.run(t, Options{}, file)
		assert.True(t, bytes.Contains(out.flat, text), name)
		assert.Less(t, out.directory, 60, name)
	}
	for _, width := range []int{4, 19, 60, 64, 75, 76, 1000, 1 << 20} {
		for _, lineBreak := range []string{"\n", "\r\n", `\n`, "\n    "} {
			if width < 60 && strings.Contains(lineBreak, " ") {
				continue // the probes pass over these
			}
			for spare := range 3 {
				for _, text := range [][]byte{text[spare:], noise(1, 4000+spare)} {
					name := fmt.Sprintf("%d %q %d", width, lineBreak, spare)
					check(name, text, join([]byte(`"`), inLines(std, text, width, lineBreak), []byte(`"`)))
					check(name, text, join([]byte(`"`), inLines(url, text, width, lineBreak), []byte(`"`)))
				}
			}
		}
	}
	check("PEM", text, join([]byte("-----BEGIN KEY-----\n"), inLines(std, text, 64, "\n"), []byte("-----END KEY-----\n")))
	check("URI", text, join([]byte("url(data:image/png;base64,"), std.AppendEncode(nil, text), []byte(")")))
	check("a short line", text, slices.Insert(slices.Clone(lines), 77*30+8, '\n'))
	check("another break", text, slices.Insert(slices.Clone(lines), 77*30-1, '\r'))
	for cut := range 80 {
		check("mid-stream", text[100:], lines[cut:])
		check("mid-stream in one line", text[100:3999], std.AppendEncode(nil, text[:3999])[cut:])
	}
}

func TestUTF16IsFound(t *testing.T) {
	var tr trip
	for name, text := range map[string][]byte{
		"ASCII":    latin(1, 6000),
		"Cyrillic": prose(12_000, 'а', 'я', 6, ' '),
		"Thai":     prose(12_000, 'ก', 'ฮ', 25, ' '),
		"Chinese":  prose(12_000, 0x4E00, 0x9FA5, 12, '，'),
		"Korean":   prose(12_000, 0xAC00, 0xD7A3, 3, ' '),
		"pairs":    prose(12_000, 0x1F600, 0x1F64F, 5, ' '),
	} {
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			marked := wide(order, join([]byte("\uFEFF"), text))
			assert.True(t, bytes.Equal(text, tr.run(t, Options{}, wide(order, text)).flat), name, order)
			for _, file := range [][]byte{
				marked, marked[101:], join(make([]byte, 5001), marked, noise(1, 5000)),
				slices.Insert(slices.Clone(marked), len(marked)-50, order.AppendUint16(nil, 0xDC00)...),
			} {
				out := tr.run(t, Options{}, file)
				assert.True(t, bytes.Contains(out.flat, text[300:len(text)-300]), name, order)
				assert.Less(t, len(out.flat)-len(text), len(file)-len(marked)+200, name, order)
			}
		}
	}
}

func TestLookalikesStayAsTheyAre(t *testing.T) {
	const n = 1 << 17
	numbers := func(f func(i int) int) (out []byte) {
		for i := range n {
			out = binary.LittleEndian.AppendUint16(out, uint16(f(i)))
		}
		return out
	}
	random := noise(1, n)
	spelled := func(parts ...string) (out []byte) {
		for _, c := range random {
			out = append(out, parts[int(c)%len(parts)]...)
		}
		return out
	}
	var hashes []byte
	for hash := range slices.Chunk(random, 64) {
		hashes = append(base64.StdEncoding.AppendEncode(hashes, hash), '\n')
	}
	var tr trip
	for name, data := range map[string][]byte{
		"noise": random, "zeros": make([]byte, n), "text": sample.Words(1, n), "program": sample.X86(1, n),
		"hex": hex.AppendEncode(nil, random), "base32": base32.StdEncoding.AppendEncode(nil, random),
		"genes": spelled("A", "C", "G", "T", "a", "c", "g", "t"), "one letter": spelled("A"), "hashes": hashes,
		"names":     spelled("Load", "Uint64", "Mapped", "Query", "By", "Fix", "Shuffle", "Vector", "Work"),
		"C strings": spelled("cannot open the file\n\x00", "не удалось открыть файл.\x00", "%s: \x00"),
		"audio":     numbers(func(i int) int { return int(3000*math.Sin(float64(i)/30)) + int(random[i]) }),
		"grid":      sample.Grid(1, n, 256, 2, false),
		"offsets":   numbers(func(i int) int { return [2]int{8 * i, ' '}[i%2] }),
		"indexes":   numbers(func(i int) int { return '0' + i/9%40 }),
	} {
		assert.Zero(t, tr.run(t, withDeflate, data).directory, name)
	}
}

func TestEdgesAtEveryOffset(t *testing.T) {
	text := latin(1, 1500)
	var tr trip
	for name, file := range map[string][]byte{
		"nested":  nested(text),
		"frames":  frameOf(text, 100),
		"zip":     zipped(false, text[:700], text[700:]),
		"escapes": inLines(base64.URLEncoding, gzipped(text), 30, `\r\n`),
		"UTF-16":  wide(binary.LittleEndian, prose(400, 0x1F600, 0x1F64F, 5, ' ')),
	} {
		t.Run(name, func(t *testing.T) {
			for at := 1; at < len(file); at++ {
				tr.run(t, withDeflate, file[:at], file[at:at+1], file[at+1:])
			}
			for size := 1; size < 800; size += 1 + size/200 {
				tr.run(t, Options{Recompress: true, PieceSize: size}, file)
			}
		})
	}
}

// lostLines counts the lines of text that are not in flat.
func lostLines(text, flat []byte) (lost int) {
	present := map[string]bool{}
	for line := range bytes.Lines(flat) {
		present[string(line)] = true
	}
	for line := range bytes.Lines(text) {
		if !present[string(line)] {
			lost++
		}
	}
	return lost
}

func TestNestedStreamsGoOnAcrossEdges(t *testing.T) {
	text := latin(1, 120_000)
	var tr trip
	for _, file := range [][]byte{nested(text), wide(binary.BigEndian, mail(gzipped(text)))} {
		for odd := range 4 {
			out := tr.run(t, Options{Recompress: true, PieceSize: 6000 + odd}, file)
			assert.Less(t, lostLines(text, out.flat), 80)
			assert.Less(t, len(out.flat), len(text)+3000, "no history is repeated within a block")

			blocks := slices.Collect(slices.Chunk(file, len(file)/3+odd+1))
			out = tr.run(t, withDeflate, blocks...)
			assert.Less(t, lostLines(text, out.flat), 10)
			assert.Equal(t, tr.run(t, withDeflate, file).streams, out.streams)
		}
	}
}

func TestDamagedStreamsKeepTheirFront(t *testing.T) {
	text := latin(1, 50_000)
	file := gzipped(text)
	var tr trip
	for _, damaged := range [][]byte{file[:len(file)/2], join(file[:len(file)/2], bytes.Repeat([]byte{0xFF}, 9000))} {
		assert.True(t, bytes.Contains(tr.run(t, withDeflate, damaged).flat, text[:15_000]))
	}
}

func FuzzRoundTrip(f *testing.F) {
	text := latin(1, 1200)
	for _, file := range [][]byte{nested(text), zipped(false, text), frameOf(text, 99), mail(text), wide(binary.BigEndian, text)} {
		f.Add(file, uint16(500), uint16(0), uint8(0))
		f.Add(file, uint16(700), uint16(600), uint8(1))
	}
	for _, files := range []map[string][]byte{jpegs(f), lzwFiles(text)} {
		for _, file := range files {
			f.Add(file, uint16(900), uint16(600), uint8(0))
		}
	}
	for _, file := range textSeeds(gzipped(latin(1, 4000))) {
		f.Add(file, uint16(900), uint16(600), uint8(0))
	}
	var tr trip
	f.Fuzz(func(t *testing.T, file []byte, edge, pieceSize uint16, wrapping uint8) {
		switch wrapping % 4 {
		case 1:
			file = mail(file)
		case 2:
			file = wide(binary.LittleEndian, file)
		}
		at := min(int(edge), len(file))
		tr.run(t, Options{Recompress: wrapping < 192, PieceSize: int(pieceSize)}, file[:at], file[at:])
	})
}
