package codestream

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func outsideTexts() [][]byte {
	return [][]byte{
		{7}, sample.Random(1, 254, 256), sample.Random(2, 40_000, 256), sample.Words(1, testenv.Scale(20_000, 100_000)), sample.Fibonacci(testenv.Scale(20_000, 50_000)),
		slices.Concat(make([]byte, 30_000), sample.Random(3, testenv.Scale(20_000, 60_000), 3), sample.Words(2, 5000)),
	}
}

func tempFile(t *testing.T, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}

// tiffFile wraps a strip as a grey image of one row.
func tiffFile(strip []byte, width int) []byte {
	tags := [][2]int{{256, width}, {257, 1}, {258, 8}, {259, 5}, {262, 1}, {273, 8 + 2 + 8*12 + 4}, {278, 1}, {279, len(strip)}}
	order := binary.LittleEndian
	file := order.AppendUint16([]byte("II*\x00\x08\x00\x00\x00"), uint16(len(tags)))
	for _, tag := range tags {
		file = order.AppendUint16(order.AppendUint16(file, uint16(tag[0])), 4) // as a LONG
		file = order.AppendUint32(order.AppendUint32(file, 1), uint32(tag[1]))
	}
	return append(order.AppendUint32(file, 0), strip...)
}

// firstStrip relies on libtiff writing the pixels straight after the header.
func firstStrip(t *testing.T, path, compression string) []byte {
	out := filepath.Join(t.TempDir(), "out.tif")
	testenv.Run(t, nil, "tiffcp", "-c", compression, path, out)
	return testenv.Read(t, out)[8:]
}

func TestLibtiffReadsOursAndWeReadItsOwn(t *testing.T) {
	for _, text := range outsideTexts() {
		for _, effort := range []Effort{Fastest, Default} {
			path := tempFile(t, "in.tif", tiffFile(encode(t, text, TIFF(), Options{Effort: effort}), len(text)))
			require.True(t, bytes.HasPrefix(firstStrip(t, path, "none"), text))
			requireHolds(t, text, firstStrip(t, path, "lzw"), TIFF())
		}
	}
}

// pdfFile wraps a stream as object 3 of a document.
func pdfFile(stream []byte, earlyChange int) []byte {
	objects := []string{
		"<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Kids [4 0 R] /Count 1 >>",
		fmt.Sprintf("<< /Filter /LZWDecode /DecodeParms << /EarlyChange %d >> /Length %d >>\nstream\n%s\nendstream", earlyChange, len(stream), stream),
		"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 9 9] /Resources << >> >>",
	}
	file, table := "%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(file))
		file += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(nil, "%s%strailer\n<< /Size 5 /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n", file, table, len(file))
}

func TestQpdfReadsOurs(t *testing.T) {
	for _, text := range outsideTexts() {
		for earlyChange := range 2 {
			for _, effort := range []Effort{Fastest, Default} {
				path := tempFile(t, "in.pdf", pdfFile(encode(t, text, PDF(earlyChange), Options{Effort: effort}), earlyChange))
				require.True(t, bytes.Equal(text, testenv.Run(t, nil, "qpdf", "--show-object=3", "--filtered-stream-data", path)))
			}
		}
	}
}
