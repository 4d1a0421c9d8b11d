package transform

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"unicode/utf16"

	"flexz/internal/sample"
)

func join(parts ...[]byte) []byte { return bytes.Join(parts, nil) }

func noise(seed uint64, n int) []byte {
	data := make([]byte, n)
	must(rand.NewChaCha8([32]byte{byte(seed)}).Read(data))
	return data
}

// prose returns n letters from first to last, in words of about wordSize with a stop after each.
func prose(n int, first, last rune, wordSize int, stop rune) []byte {
	r := rand.New(rand.NewPCG(1, 0))
	var text []rune
	for len(text) < n {
		for range 2 + r.IntN(2*wordSize-3) {
			text = append(text, first+r.Int32N(last-first+1))
		}
		text = append(text, stop)
	}
	return []byte(string(text))
}

func latin(seed uint64, n int) []byte { return sample.Log(seed, n) }

// must is for writers to memory, which fail only if they are misused.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func finish(out *bytes.Buffer, w io.WriteCloser, text []byte) []byte {
	must(w.Write(text))
	return must(out, w.Close()).Bytes()
}

func gzipped(text []byte) []byte { return gzippedWith(gzip.Header{}, gzip.DefaultCompression, text) }

func gzippedWith(header gzip.Header, level int, text []byte) []byte {
	var out bytes.Buffer
	w := must(gzip.NewWriterLevel(&out, level))
	w.Header = header
	return finish(&out, w, text)
}

func zlibbed(text []byte) []byte {
	var out bytes.Buffer
	return finish(&out, zlib.NewWriter(&out), text)
}

func deflated(text []byte) []byte {
	var out bytes.Buffer
	return finish(&out, must(flate.NewWriter(&out, flate.DefaultCompression)), text)
}

// zipped has each entry's record in a data descriptor, or else in its local header.
func zipped(descriptors bool, texts ...[]byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i, text := range texts {
		header := &zip.FileHeader{Name: "part" + strconv.Itoa(i), Method: zip.Deflate}
		if descriptors {
			must(must(w.CreateHeader(header)).Write(text))
			continue
		}
		stream := deflated(text)
		header.CRC32 = crc32.ChecksumIEEE(text)
		header.CompressedSize64, header.UncompressedSize64 = uint64(len(stream)), uint64(len(text))
		must(must(w.CreateRaw(header)).Write(stream))
	}
	return must(&out, w.Close()).Bytes()
}

func chunk(chunkType string, data []byte) []byte {
	c := join(binary.BigEndian.AppendUint32(nil, uint32(len(data))), []byte(chunkType), data)
	return binary.BigEndian.AppendUint32(c, crc32.ChecksumIEEE(c[4:]))
}

func pngOf(pixels []byte, chunkSize int) []byte {
	file := join([]byte("\x89PNG\r\n\x1A\n"), chunk("IHDR", make([]byte, 13)))
	for data := range slices.Chunk(zlibbed(pixels), chunkSize) {
		file = append(file, chunk("IDAT", data)...)
	}
	return append(file, chunk("IEND", nil)...)
}

func frameOf(pixels []byte, chunkSize int) (chunks []byte) {
	sequence := uint32(0)
	for data := range slices.Chunk(zlibbed(pixels), chunkSize) {
		sequence++
		chunks = append(chunks, chunk("fdAT", join(binary.BigEndian.AppendUint32(nil, sequence), data))...)
	}
	return chunks
}

func inLines(encoding *base64.Encoding, text []byte, width int, lineBreak string) (out []byte) {
	for line := range slices.Chunk(encoding.AppendEncode(nil, text), width) {
		out = append(append(out, line...), lineBreak...)
	}
	return out
}

func mail(attachment []byte) []byte {
	return join([]byte("Content-Transfer-Encoding: base64\r\n\r\n"), inLines(base64.StdEncoding, attachment, 76, "\r\n"), []byte("--part--\r\n"))
}

func wide(order binary.AppendByteOrder, text []byte) (out []byte) {
	for _, unit := range utf16.Encode([]rune(string(text))) {
		out = order.AppendUint16(out, unit)
	}
	return out
}

// nested is a PNG in a zip in a mail in a gzip.
func nested(pixels []byte) []byte {
	return gzipped(mail(zipped(true, latin(9, 600), pngOf(pixels, 300))))
}
