package flz

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
)

func readAll(archive []byte, options Options) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(archive), options)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func TestEveryFlippedBitAndEveryCutIsAnError(t *testing.T) {
	text := sample.Words(1, 300)
	for _, archive := range [][]byte{compress(t, text, Options{}), compress(t, text[:3], Options{}), compress(t, nil, Options{})} {
		for bit := range 8 * len(archive) {
			damaged := slices.Clone(archive)
			damaged[bit/8] ^= 1 << (bit % 8)
			got, err := readAll(damaged, Options{})
			require.ErrorContains(t, err, "offset", "bit %d", bit)
			require.True(t, bytes.HasPrefix(text, got), "wrong bytes came out")
		}
		for size := range len(archive) {
			_, err := readAll(archive[:size], Options{})
			require.ErrorIs(t, err, io.ErrUnexpectedEOF, "%d bytes", size)
			_, err = Stat(bytes.NewReader(archive[:size]))
			require.ErrorIs(t, err, io.ErrUnexpectedEOF, "%d bytes", size)
		}
	}
}

// records splits an archive into its start, blocks and end.
func records(archive []byte) [][]byte {
	parts, rest := [][]byte{archive[:container.StartSize]}, archive[container.StartSize:]
	for rest[0] != container.EndMarker {
		h, _ := container.ParseHeader(rest)
		size := container.HeaderSize + int(h.PayloadSize)
		parts, rest = append(parts, rest[:size]), rest[size:]
	}
	return append(parts, rest)
}

func TestLostRepeatedAndSwappedBlocks(t *testing.T) {
	r := records(compress(t, sample.Words(1, 3<<20), Options{Level: 1}))
	foreign := records(compress(t, sample.Fibonacci(2<<20), Options{Level: 1}))
	for _, c := range []struct {
		parts [][]byte
		cause string
	}{
		{[][]byte{r[0], r[1], r[3], r[4]}, "block 2 stands where block 1 belongs"},
		{[][]byte{r[0], r[1], r[1], r[2], r[3], r[4]}, "block 0 stands where block 1 belongs"},
		{[][]byte{r[0], r[2], r[1], r[3], r[4]}, "offset 5: block 1 stands where block 0 belongs"},
		{[][]byte{r[0], r[1], r[2], r[4]}, "end record does not match"},
		{[][]byte{r[0], r[1], foreign[2], r[3], r[4]}, "end record does not match"},
		{append(r, []byte("junk")), "other data follows"},
	} {
		_, err := readAll(slices.Concat(c.parts...), Options{})
		require.ErrorIs(t, err, ErrCorrupt)
		assert.ErrorContains(t, err, c.cause)
	}
}

func TestForeignDataIsNamed(t *testing.T) {
	for data, cause := range map[string]string{"\x1f\x8b\x08": "gzip", "\xfd7zXZ\x00\x00": "xz", "BZh91AY": "bzip2", "hello": "no known format"} {
		_, err := readAll([]byte(data), Options{})
		require.ErrorIs(t, err, ErrFormat)
		assert.ErrorContains(t, err, cause)
	}
}

func forged(h container.Header, payload []byte) []byte {
	h.PayloadSize, h.PayloadSum = uint32(len(payload)), container.Checksum(payload)
	var totals container.Totals
	totals.Add(h)
	return totals.AppendEnd(append(h.Append([]byte(container.Start)), payload...))
}

func TestForgedHeadersAreRefusedBeforeAllocating(t *testing.T) {
	for want, h := range map[error]container.Header{
		ErrMemoryLimit: {Method: codec.Method{8}, TextSize: container.MaxBlock},
		ErrCorrupt:     {TextSize: 1<<32 - 1},
		ErrUnsupported: {Method: codec.Method{60}, TextSize: container.MaxBlock},
	} {
		var err error
		size := leastAllocated(func() { _, err = readAll(forged(h, []byte{1}), Options{}) })
		require.ErrorIs(t, err, want)
		assert.Less(t, size, uint64(1<<20))
	}
}

func TestWrongTextIsCaughtBehindAGoodPayloadChecksum(t *testing.T) {
	_, err := readAll(forged(container.Header{TextSize: 2, TextSum: container.Checksum([]byte("no"))}, []byte("ok")), Options{})
	assert.ErrorContains(t, err, "decoded bytes fail their checksum")
}

func TestTheMemoryLimitIsExactAndSlowsThreadsDown(t *testing.T) {
	text := blocks()
	archive := compress(t, text, Options{Level: 1})
	info, err := Stat(bytes.NewReader(archive))
	require.NoError(t, err)
	got, err := readAll(archive, Options{MemoryLimit: info.Memory, Threads: 4})
	require.NoError(t, err)
	assert.True(t, bytes.Equal(text, got))
	_, err = readAll(archive, Options{MemoryLimit: info.Memory - 1})
	require.ErrorIs(t, err, ErrMemoryLimit)
	_, err = Decompress(nil, archive, Options{MemoryLimit: int64(len(text)) - 1})
	assert.ErrorContains(t, err, "the contents are")
}

func FuzzReader(f *testing.F) {
	for level := BestSpeed; level <= BestCompression; level += 4 {
		f.Add(compress(f, sample.Words(1, 200), Options{Level: level}))
	}
	f.Add(slices.Concat(compress(f, nil, Options{}), compress(f, []byte("a"), Options{})))
	f.Fuzz(func(t *testing.T, archive []byte) {
		got, err := readAll(archive, Options{MemoryLimit: 16 << 20})
		if err != nil {
			require.ErrorContains(t, err, "offset")
			return
		}
		info, err := Stat(bytes.NewReader(archive))
		require.NoError(t, err)
		require.Len(t, got, int(info.Size))
	})
}
