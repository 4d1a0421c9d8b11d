package transform

import (
	"bytes"
	"encoding/ascii85"
	"encoding/base32"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

func wrapped(digits []byte, width int, lineBreak string) []byte {
	return bytes.Join(slices.Collect(slices.Chunk(digits, width)), []byte(lineBreak))
}

func digits85(text []byte) []byte {
	digits := make([]byte, ascii85.MaxEncodedLen(len(text)))
	return digits[:ascii85.Encode(digits, text)]
}

func inPDF(stream []byte, end string) []byte {
	return join([]byte("1 0 obj\n<</Length 2 0 R/Filter[/ASCIIDecode/FlateDecode]>>\nstream\n"), stream, []byte(end+"\nendstream\nendobj\n"))
}

// escaped returns a writer of base64 in lines of some width, which replaces each old string with the new one after it.
func escaped(width int, oldNew ...string) func(text []byte) []byte {
	return func(text []byte) []byte {
		lines := wrapped(base64.StdEncoding.AppendEncode(nil, text), width, "\n")
		return []byte(`file="` + strings.NewReplacer(oldNew...).Replace(string(lines)) + `"`)
	}
}

const oneLine = 1 << 30

// textWriters has a writer of each text encoding that needs recompression.
var textWriters = map[string]func(text []byte) []byte{
	"ASCII85":          func(text []byte) []byte { return inPDF(digits85(text), "~>") },
	"ASCII85 in lines": func(text []byte) []byte { return inPDF(wrapped(digits85(text), 72, "\r\n"), "~>") },
	"hex":              func(text []byte) []byte { return inPDF(hex.AppendEncode(nil, text), ">") },
	"hex in lines":     func(text []byte) []byte { return inPDF(wrapped(fmt.Appendf(nil, "%X", text), 63, "\n"), ">") },
	"PHP's lines":      escaped(76, "/", `\/`, "\n", `\r\n`),
	".NET's XML":       escaped(76, "+", "&#x2B;", "\n", "&#xD;&#xA;"),
}

// textSeeds returns text in each of those encodings.
func textSeeds(text []byte) (files [][]byte) {
	for _, name := range slices.Sorted(maps.Keys(textWriters)) {
		files = append(files, textWriters[name](text))
	}
	return files
}

func TestTextEncodingsAreFound(t *testing.T) {
	writers := map[string]func([]byte) []byte{
		"PHP":          escaped(oneLine, "/", `\/`),
		"JSON in JSON": escaped(76, "/", `\\\/`, "\n", `\\n`),
		".NET's JSON":  escaped(oneLine, "+", `\u002B`),
		"Gson":         escaped(76, "=", `\u003d`, "+", `\u002b`, "\n", `\n\t`),
		"JavaScript":   escaped(oneLine, "+", `\x2B`, "/", `\x2F`),
		"Java's XML":   escaped(76, "\n", "&#13;\n"),
		"XML in XML":   escaped(76, "\n", "&amp;#xd;\n"),
		"Inkscape":     escaped(76, "\n", "&#10;"),
		"HTML":         escaped(oneLine, "+", "&#43;", "/", "&#047;"),
		"a URL":        escaped(64, "+", "%2B", "/", "%2F", "=", "%3D", "\n", "%0D%0A"),
		"a URL in one": escaped(oneLine, "+", "%252b", "/", "%252f"),
		"after a slash": func(text []byte) []byte {
			return join([]byte("and/or\n"), escaped(76, "/", `\/`, "\n", "&#10;")(text)[6:])
		},
		"PostScript": func(text []byte) []byte { return wrapped(join([]byte("<~"), digits85(text), []byte("~>")), 75, "\n") },
		"ragged ASCII85": func(text []byte) (out []byte) {
			for part := range slices.Chunk(text, 60) {
				out = append(append(out, digits85(part)...), '\n')
			}
			return inPDF(out, "~>")
		},
	}
	maps.Copy(writers, textWriters)
	var photo bytes.Buffer
	require.NoError(t, jpeg.Encode(&photo, &image.Gray{Pix: latin(1, 96*96), Stride: 96, Rect: image.Rect(0, 0, 96, 96)}, nil))
	exif := join([]byte("\xFF\xE1\x10\x02"), noise(1, 1<<12))
	var tr trip
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			for spare := range 4 {
				text := latin(1, 6000+spare)
				for _, inner := range [][]byte{zlibbed(text), gzipped(text), pngOf(text, 500), join(gzipped(text), make([]byte, 9+spare))} {
					file := join(noise(2, 130*spare), write(inner))
					out := tr.run(t, withDeflate, file)
					assert.Equal(t, 1, out.streams)
					assert.True(t, bytes.Contains(out.flat, text))
					assert.Less(t, out.directory, 150)
				}
			}
			_, r := tr.expand(t, write(slices.Insert(slices.Clone(photo.Bytes()), 2, exif...)), nil, withDeflate)
			assert.NotEmpty(t, r.Coded, "a JPEG")
			_, r = tr.expand(t, write(gzipped(latin(1, 6000))), nil, Options{})
			assert.False(t, r.Extended, "without recompression")
		})
	}
}

func TestShortASCII85IsFoundByItsEnd(t *testing.T) {
	var pages [][]byte
	for seed := range uint64(200) {
		pages = append(pages, inPDF(wrapped(digits85(zlibbed(latin(seed, 150+int(seed)))), 60, "\n"), [...]string{"~>", "\n~>"}[seed%2]))
	}
	assert.Equal(t, len(pages), new(trip).run(t, withDeflate, join(pages...)).streams)
}

func TestBase64MayHaveSpacesAtItsLineEnds(t *testing.T) {
	text := noise(1, 4000)
	var tr trip
	for _, lineBreak := range []string{" ", "  ", " \n", "\t\r\n  ", ` \n`} {
		out := tr.run(t, Options{}, escaped(76, "\n", lineBreak)(text))
		assert.True(t, bytes.Contains(out.flat, text), "%q", lineBreak)
		assert.Less(t, out.directory, 40, "%q", lineBreak)
	}
	key := join([]byte("ssh-rsa "), base64.StdEncoding.AppendEncode(nil, text[:900]), []byte(" user@host\n"))
	assert.Equal(t, join([]byte("ssh-rsa "), text[:900], []byte(" user@host\n")), tr.run(t, Options{}, key).flat)
}

func TestBase64KeepsTheEscapesOfItsOwn(t *testing.T) {
	var tr trip
	_, r := tr.expand(t, escaped(76, "\n", `\r\n`)(noise(1, 4000)), nil, withDeflate)
	assert.NotNil(t, r.Directory)
	assert.False(t, r.Extended)
}

func TestTextEncodingsStartInMidStream(t *testing.T) {
	text := latin(1, 9000)
	var tr trip
	for name, write := range textWriters {
		file := write(text)
		for cut := 70; cut < 170; cut++ {
			assert.True(t, bytes.Contains(tr.run(t, withDeflate, file[cut:]).flat, text[200:8990]), "%s from %d", name, cut)
		}
	}
}

func TestTextEncodingsEndAtWhatTheyCannotRebuild(t *testing.T) {
	front, back := noise(1, 2400), noise(2, 2400)
	var tr trip
	for _, odd := range []string{"!!!!!", "s8W-\"", "abz", "v"} {
		out := tr.run(t, withDeflate, join(digits85(front), []byte(odd), digits85(back)))
		assert.True(t, bytes.Contains(out.flat, front) && bytes.Contains(out.flat, back[8:]), odd)
	}
	first, second := escaped(oneLine, "/", `\/`)(front), escaped(oneLine, "/", "%2F")(back)
	out := tr.run(t, withDeflate, join(first[:len(first)-1], second[len(`file="`):]))
	assert.True(t, bytes.Contains(out.flat, front))
	assert.Less(t, len(out.flat), len(front)+len(back)+10)
}

func TestTextEncodingsGoOnAcrossEveryEdge(t *testing.T) {
	text := latin(1, 9000)
	for name, write := range textWriters {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var tr trip
			file := write(join(gzipped(text), make([]byte, 21)))
			for at := 1; at < len(file); at += testenv.Scale(1+at%7, 1) {
				out := tr.run(t, withDeflate, file[:at], file[at:at+1], file[at+1:])
				if 1200 < at && at < len(file)-1200 { // so that both parts are long enough to pay
					require.Less(t, lostLines(text, out.flat), 4, at)
				}
			}
			for size := 1; size < 800; size += testenv.Scale(1+size/20, 1) {
				tr.run(t, Options{Recompress: true, PieceSize: size}, file)
			}
		})
	}
}

func TestACutTextGivesTheFrontOfItsEncoding(t *testing.T) {
	var tr trip
	for _, block := range textSeeds(join(prose(4600, 'а', 'я', 6, ' '), make([]byte, 11))) {
		flat, r := tr.expand(t, block, nil, withDeflate)
		require.True(t, r.Extended)
		for cut := 0; cut < len(flat); cut += 1 + cut%13 {
			rebuilt := make([]byte, len(block))
			n, err := tr.decoder.Rebuild(rebuilt, r.Directory, nil, r.Buffers, func() ([]byte, error) { return flat[:cut], io.ErrUnexpectedEOF })
			require.Equal(t, io.ErrUnexpectedEOF, err)
			require.True(t, bytes.HasPrefix(block, rebuilt[:n]))
			require.GreaterOrEqual(t, n, len(block)*cut/len(flat)-100)
		}
	}
}

func TestLookalikesOfTextEncodingsStayAsTheyAre(t *testing.T) {
	random := noise(1, 480*128)
	list := func(size int, line func(part []byte) string) (out []byte) {
		for part := range slices.Chunk(random, size) {
			out = append(out, line(part)...)
		}
		return out
	}
	var tr trip
	for name, data := range map[string][]byte{
		"SHA-1":         list(20, func(hash []byte) string { return fmt.Sprintf("%x\n", hash) }),
		"SHA-256":       list(32, func(hash []byte) string { return fmt.Sprintf("%X\r\n", hash) }),
		"sorted MD5":    list(16, func(hash []byte) string { return fmt.Sprintf("00c4%x\n", hash[2:]) }),
		"addresses":     list(2, func(low []byte) string { return fmt.Sprintf("7fff00a0%x\n", low) }),
		"a short table": wrapped(hex.AppendEncode(nil, latin(1, 4000)), 64, "\n"),
		"decimals":      list(1, func(n []byte) string { return fmt.Sprint(n[0]) }),
		"JSON hashes":   list(32, func(hash []byte) string { return string(escaped(oneLine, "/", `\/`)(hash)) }),
		"JSON text":     list(2, func(unit []byte) string { return fmt.Sprintf(`\u%X`, unit) }),
		"a query":       list(2, func(n []byte) string { return fmt.Sprintf("Item%d%%20And%%2FOr%%20", n[0]) }),
		"a path":        list(3, func(n []byte) string { return fmt.Sprintf("%c%d.%d-", "MLHCmlhc"[n[0]%8], n[1], n[2]) }),
		"code":          list(3, func(n []byte) string { return fmt.Sprintf("if(%c[%d]>0)Call(%c);", 'a'+n[0]%20, n[1], 'A'+n[2]%26) }),
		"base32":        wrapped(base32.HexEncoding.AppendEncode(nil, random), 76, "\n"),
		"uuencoding":    list(1, func(n []byte) string { return string(rune('!' + n[0]%64)) }),
	} {
		assert.Zero(t, tr.run(t, withDeflate, data).directory, name)
	}
}

func TestTheSideInformationOfTextEncodings(t *testing.T) {
	const kindASCII85, kindHex, kindEscapes = 12, 13, 14
	for _, c := range []struct {
		kind             kind
		text, side, want string // want is empty if the side information is bad
	}{
		{kindASCII85, "\x00\x00\x00\x00foo", "\x00\x00\x00", "zAoDS"},
		{kindASCII85, "\x00\x00\x00\x00\x00\x00\x00", "\x00\x04head\x04tail\x02\x05\x01\n", "headz\n!!!!t\nail"},
		{kindASCII85, "foo", "\x01\x00\x00", ""},
		{kindASCII85, "foo", "\x00\x05heads\x00", ""},
		{kindHex, "\xAB\x0C", "\x00\x01<\x01>\x01\x02\x01 ", "<a b0c>"},
		{kindHex, "\xAB\x0C", "\x01\x00\x00", "AB0C"},
		{kindHex, "\xAB", "\x02\x00\x00", ""},
		{kindHex, "\xAB", "\x00\x00\x02ab", ""},
		{kindEscapes, "a/+/", "\x01<\x01>" + "/\x01x" + "+\x00" + "/\x03%2F", "<a%2F+%2F>"},
		{kindEscapes, "/", "\x00\x00/\x10" + strings.Repeat("x", 16), strings.Repeat("x", 16)},
		{kindEscapes, "a/", "\x00\x00/", ""},
		{kindEscapes, "/", "\x00\x00/\x11" + strings.Repeat("x", 17), ""},
	} {
		for size := 1; size < 24; size++ {
			dst := make([]byte, size)
			fits := rows[c.kind].newRebuilder()(dst, []byte(c.text), []byte(c.side))
			require.Equal(t, size == len(c.want), fits, "%q in %d bytes", c.side, size)
			if fits {
				assert.Equal(t, c.want, string(dst))
			}
		}
	}
}

func TestAPictureInHexadecimalIsKnownByItsDifferences(t *testing.T) {
	pixels := noise(1, 30_000)
	for i := 3; i < len(pixels); i++ {
		pixels[i] = pixels[i-3] + pixels[i]%16
	}
	var tr trip
	assert.True(t, bytes.Contains(tr.run(t, withDeflate, hex.AppendEncode(nil, pixels)).flat, pixels))
}
