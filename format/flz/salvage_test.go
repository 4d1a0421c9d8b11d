package flz

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// requireSalvaged requires that every byte is either right or a listed zero, as far as
// the offsets are said to hold.
func requireSalvaged(t *testing.T, text, damaged []byte, about string) (losses []Loss, lost int64) {
	t.Helper()
	var out bytes.Buffer
	losses, err := Salvage(&out, bytes.NewReader(damaged), int64(len(damaged)), Options{})
	require.NoError(t, err, about)
	got, want := out.Bytes(), slices.Clone(text)
	for _, l := range losses {
		if l.Unsure && l.Offset+l.Length == int64(len(got)) {
			require.LessOrEqual(t, l.Offset, int64(len(want)), "%s: %v", about, losses)
			got, want = got[:l.Offset], want[:l.Offset]
			lost += int64(len(text)) - l.Offset
			break
		}
		require.LessOrEqual(t, l.Offset+l.Length, int64(len(want)), "%s: %v", about, losses)
		clear(want[l.Offset:][:l.Length])
		lost += l.Length
	}
	require.True(t, bytes.Equal(want, got), "%s: %d bytes for %d, with losses %v", about, len(got), len(want), losses)
	return losses, lost
}

func zeroed(data []byte, at, n int) []byte {
	data = slices.Clone(data)
	clear(data[at:min(at+n, len(data))])
	return data
}

func flipped(data []byte, at, n int) []byte {
	data = slices.Clone(data)
	for i := range data[at:min(at+n, len(data))] {
		data[at+i] ^= 0x55
	}
	return data
}

// starts returns where each block starts, and then the end record.
func starts(archive []byte) (offsets []int) {
	at := 0
	for _, record := range records(archive) {
		at += len(record)
		offsets = append(offsets, at)
	}
	return offsets[:len(offsets)-1]
}

func TestSalvageLosesOnlyWhatIsDamaged(t *testing.T) {
	t.Parallel()
	const b = smallBlock
	text := sample.Words(1, 6*b+500)
	archive := compress(t, text, Options{BlockSize: b})
	at := starts(archive)
	for about, c := range map[string]struct {
		damaged []byte
		want    []Loss
	}{
		"whole":            {archive, nil},
		"start":            {zeroed(archive, 0, 5), nil},
		"zeroed start":     {zeroed(archive, 0, 4096), []Loss{{0, b, false}}},
		"payload":          {flipped(archive, 100, 4), []Loss{{0, b, false}}},
		"zeroed header":    {zeroed(archive, at[2], 28), []Loss{{2 * b, b, false}}},
		"last header":      {zeroed(archive, at[6], 28), []Loss{{6 * b, 500, false}}},
		"three blocks":     {zeroed(archive, at[1]+50, at[3]-at[1]), []Loss{{b, 3 * b, false}}},
		"two places":       {zeroed(zeroed(archive, at[1], 99), at[4], 99), []Loss{{b, b, false}, {4 * b, b, false}}},
		"missing bytes":    {slices.Delete(slices.Clone(archive), at[1]+50, at[1]+57), []Loss{{b, b, false}}},
		"missing blocks":   {slices.Delete(slices.Clone(archive), at[1], at[4]), []Loss{{b, 3 * b, false}}},
		"missing front":    {archive[at[2]+9:], []Loss{{0, 3 * b, false}}},
		"inserted within":  {slices.Insert(slices.Clone(archive), at[1]+50, text[:999]...), []Loss{{b, b, false}}},
		"inserted between": {slices.Insert(slices.Clone(archive), at[3], text[:999]...), nil},
		"before the end":   {slices.Insert(slices.Clone(archive), at[7], text[:999]...), nil},
		"repeated block":   {slices.Insert(slices.Clone(archive), at[3], archive[at[2]:at[3]]...), nil},
		"lost tail":        {archive[:at[4]+99], []Loss{{4 * b, b, true}}},
		"lost end":         {archive[:at[7]], []Loss{{int64(len(text)), 0, true}}},
		"size in the end":  {flipped(archive, at[7], 4), nil},
		"padding":          {append(slices.Clone(archive), make([]byte, 999)...), nil},
	} {
		losses, _ := requireSalvaged(t, text, c.damaged, about)
		assert.Equal(t, c.want, losses, about)
	}
}

func TestSalvageRepairsAHeader(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		text    []byte
		options Options
	}{{sample.Words(1, 3000), Options{}}, {sample.Random(1, 99, 256), Options{}}, {backups(2)[:300_000], linked(1)}} {
		archive := compress(t, c.text, c.options)
		at := starts(archive)
		for i := 0; i < container.HeaderSize; i += 4 {
			losses, _ := requireSalvaged(t, c.text, flipped(archive, at[(len(at)-1)*3/4]+i, 4), fmt.Sprint("field ", i))
			assert.Empty(t, losses, "field %d of %d bytes", i, len(c.text))
		}
	}
}

func TestSalvageKnowsWhatDependsOnALostBlock(t *testing.T) {
	t.Parallel()
	noise := func(seed uint64) []byte { return sample.Random(seed, smallBlock, 256) }
	half := smallBlock / 2
	mixed := slices.Concat(noise(0)[:half], noise(1)[half:])
	text := slices.Concat(noise(0), noise(1), mixed, noise(2), mixed)
	archive := compress(t, text, linked(1))
	want := []Loss{{0, smallBlock, false}, {2 * smallBlock, int64(half), false}, {4 * smallBlock, int64(half), false}}
	for _, damaged := range [][]byte{flipped(archive, 999, 4), zeroed(archive, 0, 999)} {
		losses, _ := requireSalvaged(t, text, damaged, "linked")
		assert.Equal(t, want, losses)
	}
}

func TestSalvageCopiesFromNoOtherArchive(t *testing.T) {
	noise := func(seed uint64) []byte { return sample.Random(seed, smallBlock, 256) }
	archiveOf := func(seed uint64) [][]byte {
		return records(compress(t, slices.Concat(noise(seed), noise(9), noise(seed)[:9000], noise(9)[:9000]), linked(1)))
	}
	a, b := archiveOf(1), archiveOf(2)
	spliced := slices.Concat(a[0], a[1], flipped(a[2], 99, 4), b[3], b[4])
	var out bytes.Buffer
	losses, err := Salvage(&out, bytes.NewReader(spliced), int64(len(spliced)), Options{})
	require.NoError(t, err)
	assert.Equal(t, []Loss{{smallBlock, smallBlock + 18_000, true}}, losses)
}

func TestSalvageOfRandomDamage(t *testing.T) {
	t.Parallel()
	inner := compress(t, sample.Words(3, 500_000), Options{BlockSize: 8 << 10})
	tiny := compress(t, sample.Words(4, 3000), Options{})
	noise := sample.Random(1, 70_000, 256)
	flushed := func(text []byte) []byte {
		var out bytes.Buffer
		w, err := NewWriter(&out, linked(1))
		require.NoError(t, err)
		for rest := text; len(rest) > 0; rest = rest[min(len(rest), 5000+len(rest)%9999):] {
			_, _ = w.Write(rest[:min(len(rest), 5000+len(rest)%9999)])
			require.NoError(t, w.Flush())
		}
		require.NoError(t, w.Close())
		return out.Bytes()
	}
	plain := func(text []byte) []byte { return compress(t, text, Options{BlockSize: smallBlock}) }
	for name, c := range map[string]struct {
		text  []byte
		write func([]byte) []byte
	}{
		"prose":          {sample.Words(1, 300_000), plain},
		"linked":         {backups(2), func(text []byte) []byte { return compress(t, text, linked(1)) }},
		"flushed":        {backups(2), flushed},
		"twice":          {inner, plain},
		"noise twice":    {plain(sample.Random(2, 200_000, 256)), plain},
		"small archives": {slices.Concat(noise[:5000], tiny, tiny, noise[5000:], tiny, make([]byte, 20), noise), plain},
		"one block":      {slices.Concat(inner[:20_000]), plain},
		"one archive":    {tiny, plain},
	} {
		archive, rng := c.write(c.text), rand.New(rand.NewPCG(1, 2))
		at := starts(archive)
		for trial := range 100 {
			from, n := max(at[rng.IntN(len(at))]+rng.IntN(60)-30, 0), 1+rng.IntN(1<<rng.IntN(12))
			if from = min(from, len(archive)-1); trial%5 == 0 {
				from = 0
			}
			if trial%7 == 0 {
				n = container.HeaderSize
			}
			n = min(n, (len(archive)-from+1)/2)
			kind := rng.IntN(5)
			damaged := [][]byte{
				zeroed(archive, from, n), flipped(archive, from, n), slices.Delete(slices.Clone(archive), from, from+n),
				slices.Insert(slices.Clone(archive), max(from, 1), sample.Random(7, n, 256)...), archive[:max(from, 5)],
			}[kind]
			if from == 0 && n == container.StartSize+container.HeaderSize {
				continue // what is left is the inner archive, with a few bytes after it
			}
			t.Run(fmt.Sprintf("%s, kind %d at %d+%d", name, kind, from, n), func(t *testing.T) {
				if _, lost := requireSalvaged(t, c.text, damaged, fmt.Sprint(at)); name == "prose" && len(damaged) > at[len(at)-1] {
					assert.LessOrEqual(t, lost, int64(2*smallBlock))
				}
			})
		}
	}
}

func TestSalvageOfJoinedAndReleasedArchives(t *testing.T) {
	t.Parallel()
	var text, stream []byte
	var at []int
	for number := range 9 {
		archive := testenv.Read(t, fmt.Sprintf("testdata/method%d.flz", number))
		contents, err := Decompress(nil, archive, Options{})
		require.NoError(t, err)
		at, text, stream = append(at, len(stream)), append(text, contents...), append(stream, archive...)
	}
	for _, damaged := range [][]byte{flipped(stream, at[3]+99, 4), zeroed(stream, at[3], 200), zeroed(zeroed(stream, at[1], 50), at[6], 50)} {
		losses, lost := requireSalvaged(t, text, damaged, "joined")
		assert.NotEmpty(t, losses)
		assert.Less(t, lost, int64(len(text)/3))
	}
}

func TestSalvageFindsNothingLostInAWholeStream(t *testing.T) {
	a, empty, padding := compress(t, []byte("text"), Options{}), compress(t, nil, Options{}), make([]byte, 100)
	for text, stream := range map[string][]byte{
		"": slices.Concat(empty, padding, empty), "text": slices.Concat(empty, padding, a, empty),
		"texttext": slices.Concat(a, padding, a, padding), "texttexttext": slices.Concat(a, a, padding, empty, padding, a),
	} {
		losses, _ := requireSalvaged(t, []byte(text), stream, text)
		assert.Empty(t, losses, text)
	}
}

func TestSalvageIsLinearOnForgedHeaders(t *testing.T) {
	var stream []byte
	for i := range uint32(20_000) {
		stream = container.Header{Index: i * 200_000, TextSize: 1 << 20, PayloadSize: 1 << 20}.Append(stream)
	}
	src := &countingReaderAt{Reader: bytes.NewReader(stream)}
	_, err := Salvage(&failingWriter{10 << 20}, src, src.Size(), Options{})
	require.NoError(t, err)
	assert.Less(t, src.read.Load(), 8*src.Size())

	_, err = Salvage(nil, bytes.NewReader([]byte("\x1f\x8b\x08 and so on")), 13, Options{})
	require.ErrorIs(t, err, ErrFormat)
	assert.ErrorContains(t, err, "gzip")
}

func FuzzSalvage(f *testing.F) {
	f.Add(slices.Concat(compress(f, sample.Periodic(sample.Words(1, 500), 13_000), Options{Long: 1, BlockSize: 4096}), compress(f, []byte("a"), Options{})))
	f.Fuzz(func(t *testing.T, stream []byte) {
		out := failingWriter{1 << 20}
		losses, err := Salvage(&out, bytes.NewReader(stream), int64(len(stream)), Options{MemoryLimit: 16 << 20})
		if text, whole := readAll(stream, Options{MemoryLimit: 16 << 20}); whole == nil && len(text) < 1<<20 {
			require.NoError(t, err)
			require.Empty(t, losses)
			require.Len(t, text, 1<<20-out.room)
		}
	})
}
