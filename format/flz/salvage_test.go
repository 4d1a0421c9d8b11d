package flz

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func salvaged(t *testing.T, damaged []byte) ([]byte, []Loss) {
	t.Helper()
	return salvagedWith(t, damaged, Options{})
}

func salvagedWith(t *testing.T, damaged []byte, options Options) ([]byte, []Loss) {
	t.Helper()
	var out bytes.Buffer
	losses, err := Salvage(&out, bytes.NewReader(damaged), int64(len(damaged)), options)
	require.NoError(t, err)
	return out.Bytes(), losses
}

// requireSalvaged requires that every byte is right, a listed zero or listed as
// unverified, as far as the offsets are said to hold.
func requireSalvaged(t *testing.T, text, damaged []byte, about string) (losses []Loss, missing int64) {
	t.Helper()
	return requireSalvagedWith(t, text, damaged, about, Options{})
}

func requireSalvagedWith(t *testing.T, text, damaged []byte, about string, options Options) (losses []Loss, missing int64) {
	t.Helper()
	got, losses := salvagedWith(t, damaged, options)
	want := slices.Clone(text)
	for _, l := range losses {
		if l.Unverified {
			copy(want[l.Offset:], got[l.Offset:][:l.Length])
			continue
		}
		if l.Unsure && l.Offset+l.Length == int64(len(got)) {
			require.LessOrEqual(t, l.Offset, int64(len(want)), "%s: %v", about, losses)
			got, want = got[:l.Offset], want[:l.Offset]
			missing += int64(len(text)) - l.Offset
			break
		}
		require.LessOrEqual(t, l.Offset+l.Length, int64(len(want)), "%s: %v", about, losses)
		clear(want[l.Offset:][:l.Length])
		missing += l.Length
	}
	require.True(t, bytes.Equal(want, got), "%s: %d bytes for %d, with losses %v", about, len(got), len(want), losses)
	return losses, missing
}

func lost(offset, length int64) Loss { return Loss{Offset: offset, Length: length} }

func guessed(offset, length int64) Loss { return Loss{Offset: offset, Length: length, Unsure: true} }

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

// flushedAfter returns an archive with blocks of these sizes.
func flushedAfter(t *testing.T, text []byte, sizes []int, options Options) []byte {
	var archive bytes.Buffer
	w := newWriter(t, &archive, options)
	for _, size := range sizes {
		_, err := w.Write(text[:size])
		require.NoError(t, errors.Join(err, w.Flush()))
		text = text[size:]
	}
	require.NoError(t, w.Close())
	return archive.Bytes()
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
		"zeroed start":     {zeroed(archive, 0, 4096), []Loss{lost(0, b)}},
		"payload":          {flipped(archive, 100, 4), []Loss{lost(0, b)}},
		"zeroed header":    {zeroed(archive, at[2], 28), []Loss{lost(2*b, b)}},
		"last header":      {zeroed(archive, at[6], 28), []Loss{lost(6*b, 500)}},
		"three blocks":     {zeroed(archive, at[1]+50, at[3]-at[1]), []Loss{lost(b, 3*b)}},
		"two places":       {zeroed(zeroed(archive, at[1], 99), at[4], 99), []Loss{guessed(b, b), guessed(4*b, b)}},
		"missing bytes":    {slices.Delete(slices.Clone(archive), at[1]+50, at[1]+57), []Loss{lost(b, b)}},
		"missing blocks":   {slices.Delete(slices.Clone(archive), at[1], at[4]), []Loss{lost(b, 3*b)}},
		"missing front":    {archive[at[2]+9:], []Loss{lost(0, 3*b)}},
		"inserted within":  {slices.Insert(slices.Clone(archive), at[1]+50, text[:999]...), []Loss{lost(b, b)}},
		"inserted between": {slices.Insert(slices.Clone(archive), at[3], text[:999]...), nil},
		"before the end":   {slices.Insert(slices.Clone(archive), at[7], text[:999]...), nil},
		"repeated block":   {slices.Insert(slices.Clone(archive), at[3], archive[at[2]:at[3]]...), nil},
		"lost tail":        {archive[:at[4]+container.HeaderSize], []Loss{guessed(4*b, b)}},
		"lost end":         {archive[:at[7]], []Loss{guessed(int64(len(text)), 0)}},
		"size in the end":  {flipped(archive, at[7], 4), nil},
		"padding":          {append(slices.Clone(archive), make([]byte, 999)...), nil},
	} {
		losses, _ := requireSalvaged(t, text, c.damaged, about)
		assert.Equal(t, c.want, losses, about)
	}
}

func TestSalvageCallsNoGuessSure(t *testing.T) {
	t.Parallel()
	for _, sizes := range [][]int{{1000, 100, 1000, 200}, {1000, 500, 1000, 1500, 1000}, {8192, 100, 8192, 9000}, {8192, 9000, 8192, 100, 8192}, {4096, 4000, 4096, 4192, 4096}} {
		for _, long := range []int64{NoLong, 1} {
			about, size := fmt.Sprint(sizes, long), 0
			for _, s := range sizes {
				size += s
			}
			text := sample.Words(1, size)
			archive := flushedAfter(t, text, sizes, Options{Long: long})
			at := starts(archive)
			second := lost(int64(sizes[0]), int64(sizes[1]))

			once := zeroed(archive, at[1], container.HeaderSize)
			losses, _ := requireSalvaged(t, text, once, about)
			require.Len(t, losses, 1, about)
			assert.Equal(t, second, lost(losses[0].Offset, losses[0].Length), about)

			twice := zeroed(once, at[3], container.HeaderSize)
			got, losses := salvaged(t, twice)
			require.Equal(t, size, len(got), "%s: the end record says how much there was", about)
			require.Len(t, losses, 2, about)
			if long == NoLong {
				assert.True(t, losses[0].Unsure, about)
				_, losses = salvaged(t, once[:at[3]])
				assert.True(t, losses[0].Unsure, "%s: without the end record", about)
			} else {
				assert.Equal(t, []Loss{second, lost(int64(sizes[0]+sizes[1]+sizes[2]), int64(sizes[3]))}, losses, about)
			}
		}
	}
}

func TestSalvageSeesWhereArchivesHaveRunTogether(t *testing.T) {
	t.Parallel()
	text := sample.Words(1, 6000)
	a, b := flushedAfter(t, text, []int{1000, 1000, 200, 1000}, Options{}), flushedAfter(t, text[3200:], []int{1000, 1000}, Options{})
	at, later := starts(a), starts(b)
	for about, damaged := range map[string][]byte{
		"the end has the size of the blocks that are left": slices.Concat(zeroed(a, at[2], 28), zeroed(b, later[1], 28)),
		"the indexes go on": zeroed(slices.Concat(a, b), at[1]-50, len(a)+later[1]-at[1]+50),
	} {
		got, losses := salvaged(t, damaged)
		sure := slices.IndexFunc(losses, func(l Loss) bool { return l.Unsure })
		require.GreaterOrEqual(t, sure, 0, about)
		assert.LessOrEqual(t, losses[sure].Offset, int64(2000), about)
		assert.Less(t, len(got), 5200)
	}
}

func TestZerosAfterACutAreNoEndRecord(t *testing.T) {
	t.Parallel()
	text := sample.Words(1, 20_000)
	archive, tried := compress(t, text, Options{}), 0
	for at := 100; at < len(archive)-100; at++ {
		if archive[at-4] == container.EndMarker {
			got, losses := salvaged(t, slices.Concat(archive[:at], make([]byte, 22)))
			assert.Equal(t, len(text), len(got), "cut at %d", at)
			assert.True(t, losses[len(losses)-1].Unsure)
			tried++
		}
	}
	assert.Greater(t, tried, 5)
}

func TestSalvageWritesTheStartOfACutBlock(t *testing.T) {
	t.Parallel()
	log := sample.Log(1, testenv.Scale(70_000, 200_000))
	type input struct {
		text    []byte
		options Options
	}
	inputs := []input{{sample.Random(1, 50_000, 256), Options{}}, {slices.Concat(backups(2), log), linked(5)}}
	for level := BestSpeed; level <= BestCompression; level++ {
		inputs = append(inputs, input{log, Options{Level: level}})
	}
	for _, in := range inputs {
		archive := compress(t, in.text, in.options)
		cut := archive[:len(archive)-100]
		for _, damaged := range [][]byte{cut, slices.Concat(cut, make([]byte, 5000))} {
			got, losses := salvaged(t, damaged)
			require.Len(t, losses, 2, "%+v", in.options)
			end := losses[0].Offset + losses[0].Length
			assert.True(t, losses[0].Unverified)
			assert.True(t, bytes.Equal(in.text[:end], got[:end]))
			assert.Greater(t, end, int64(len(in.text))*95/100, "%+v", in.options)
			assert.Equal(t, guessed(end, int64(len(in.text))-end), losses[1])
		}
	}
}

// badSectors fails on a range, having read up to it.
type badSectors struct {
	data     []byte
	from, to int64
}

var errSector = errors.New("input/output error")

func (b badSectors) ReadAt(p []byte, offset int64) (int, error) {
	if offset < b.to && offset+int64(len(p)) > b.from {
		return copy(p, b.data[offset:max(offset, b.from)]), errSector
	}
	return bytes.NewReader(b.data).ReadAt(p, offset)
}

func TestAReadErrorIsALossLikeAnyOther(t *testing.T) {
	t.Parallel()
	text := sample.Words(1, 4*smallBlock)
	archive := compress(t, text, Options{BlockSize: smallBlock})
	size := int64(len(archive))
	for _, at := range append(starts(archive), 0, 5000) {
		from := at / 512 * 512
		want, wantLosses := salvaged(t, zeroed(archive, from, 512))
		var got bytes.Buffer
		losses, err := Salvage(&got, badSectors{archive, int64(from), int64(from + 512)}, size, Options{})
		require.NoError(t, err)
		assert.NotEmpty(t, losses)
		assert.Equal(t, wantLosses, losses)
		assert.True(t, bytes.Equal(want, got.Bytes()))
	}
	var got bytes.Buffer
	last := int64(starts(archive)[3]+2048) / 512 * 512
	losses, err := Salvage(&got, badSectors{archive, last, last + 512}, size-100, Options{})
	require.NoError(t, err)
	require.True(t, losses[0].Unverified)
	assert.True(t, bytes.HasPrefix(text, got.Bytes()[:losses[1].Offset]), "a cut block stops at the sector")

	_, err = Salvage(io.Discard, badSectors{archive, 0, size}, size, Options{})
	require.ErrorIs(t, err, errSector)
}

func TestSalvageRepairsAHeader(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		text    []byte
		options Options
	}{{sample.Words(1, 3000), Options{}}, {sample.Random(1, 99, 256), Options{}}, {backups(2)[:300_000], linked(1)}, {folder(t), Options{Recompress: RecompressAlways}}} {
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
	want := []Loss{lost(0, smallBlock), lost(2*smallBlock, smallBlock/2), lost(4*smallBlock, smallBlock/2)}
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
	_, losses := salvaged(t, spliced)
	_, err := CopyRange(io.Discard, bytes.NewReader(spliced), int64(len(spliced)), 2*smallBlock, 16, Options{})
	require.ErrorIs(t, err, ErrCorrupt, "nor does a range")
	assert.Equal(t, []Loss{guessed(smallBlock, smallBlock+18_000)}, losses)
}

func TestTheChecksumOfTheTextOutweighsAWrongMark(t *testing.T) {
	text := sample.Periodic(sample.Random(1, 4096, 256), 8192)
	r := records(compress(t, text, Options{Long: 1, BlockSize: 4096}))
	h, _ := container.ParseHeader(r[2])
	const markAt = 4 + 2 + 1 // after the checksum, the offset and the length of the marks
	payload := flipped(r[2][container.HeaderSize:], markAt, 1)
	h.PayloadSize, h.PayloadSum = uint32(len(payload)), container.Checksum(payload)
	got, _ := salvaged(t, slices.Concat(r[0], r[1], h.Append(nil), payload))
	assert.Equal(t, text, got)

	var part bytes.Buffer
	stream := slices.Concat(r[0], r[1], h.Append(nil), payload)
	_, err := CopyRange(&part, bytes.NewReader(stream), int64(len(stream)), 5000, 16, Options{})
	require.NoError(t, err)
	assert.Equal(t, text[5000:][:16], part.Bytes())
}

func TestSalvageOfRandomDamage(t *testing.T) {
	t.Parallel()
	inner := compress(t, sample.Words(3, 500_000), Options{BlockSize: 8 << 10})
	tiny := compress(t, sample.Words(4, 3000), Options{})
	noise := sample.Random(1, 70_000, 256)
	flushed := func(text []byte) []byte {
		var sizes []int
		for left := len(text); left > 0; left -= sizes[len(sizes)-1] {
			sizes = append(sizes, min(left, 5000+left%9999))
		}
		return flushedAfter(t, text, sizes, linked(1))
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
		for trial := range testenv.Scale(25, 100) {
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
				if _, missing := requireSalvaged(t, c.text, damaged, fmt.Sprint(at)); name == "prose" && len(damaged) > at[len(at)-1] {
					assert.LessOrEqual(t, missing, int64(2*smallBlock))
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
		losses, missing := requireSalvaged(t, text, damaged, "joined")
		assert.NotEmpty(t, losses)
		assert.Less(t, missing, int64(len(text)/3))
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

func TestSalvageNamesAnotherFormat(t *testing.T) {
	_, err := Salvage(nil, bytes.NewReader([]byte("\x1f\x8b\x08 and so on")), 13, Options{})
	require.ErrorIs(t, err, ErrFormat)
	assert.ErrorContains(t, err, "gzip")
}

func FuzzSalvage(f *testing.F) {
	f.Add(slices.Concat(compress(f, sample.Periodic(sample.Words(1, 500), 13_000), Options{Long: 1, BlockSize: 4096}), compress(f, []byte("a"), Options{})))
	f.Add(compress(f, sample.Periodic(sample.Words(1, 90), 13_000), Options{Level: 1, Rsyncable: true, BlockSize: 4096}))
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
