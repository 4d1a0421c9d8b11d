package flz

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/internal/budget"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

const smallBlock = 32 << 10

// backups is files of prose and of noise, several times over in other orders.
func backups(times int) (text []byte) {
	rng := rand.New(rand.NewPCG(1, 2))
	var files [][]byte
	for seed := range uint64(12) {
		files = append(files, sample.Words(seed, 2000+rng.IntN(12_000)), sample.Random(seed, 2000+rng.IntN(12_000), 256))
	}
	for range times {
		rng.Shuffle(len(files), func(i, j int) { files[i], files[j] = files[j], files[i] })
		for _, file := range files {
			text = append(append(text, sample.Random(rng.Uint64(), 9, 256)...), file...)
		}
	}
	return text
}

func linked(level int) Options { return Options{Level: level, Long: 1 << 20, BlockSize: smallBlock} }

func TestLongRepeatsCostLittleAtEveryLevel(t *testing.T) {
	t.Parallel()
	for level := BestSpeed; level <= testenv.Scale(7, BestCompression); level++ {
		options := linked(level)
		once, thrice := compress(t, backups(1), options), compress(t, backups(3), options)
		assert.Less(t, len(thrice), len(once)*104/100, "level %d", level)
		requireHolds(t, backups(3), thrice, Options{})
		options.Threads = 5
		assert.True(t, bytes.Equal(thrice, compress(t, backups(3), options)))
	}
}

func TestLongIsOnFromLevel7AndFreeForOneBlock(t *testing.T) {
	noise := sample.Periodic(sample.Random(1, 3*smallBlock, 256), 6*smallBlock)
	for level, on := range map[int]bool{6: false, 7: true} {
		archive := compress(t, noise, Options{Level: level, BlockSize: smallBlock})
		assert.Equal(t, on, len(archive) < len(noise)*51/100, "level %d", level)
	}
	assert.Greater(t, len(compress(t, noise, Options{Level: 7, BlockSize: smallBlock, Long: NoLong})), len(noise))
	text := sample.Words(1, 9000)
	assert.Equal(t, compress(t, text, Options{}), compress(t, text, Options{Long: budget.LongestWindow}))
}

func TestTheWindowBoundsRepeatsAndMemory(t *testing.T) {
	t.Parallel()
	for period, found := range map[int]bool{900 << 10: true, 1300 << 10: false} {
		text := sample.Periodic(sample.Random(1, period, 256), 5<<20)
		archive := compress(t, text, linked(1))
		assert.Equal(t, found, len(archive) < period*102/100, "period %d", period)
		info, err := Stat(bytes.NewReader(archive))
		require.NoError(t, err)
		assert.InDelta(t, 1<<20, info.Memory, 4*smallBlock) // the text, the payload, the lists and the tables
		assert.Contains(t, info.Methods, "long")
		got, err := readAll(archive, Options{MemoryLimit: info.Memory, Threads: 4})
		require.NoError(t, err)
		assert.True(t, bytes.Equal(text, got))
		_, err = readAll(archive, Options{MemoryLimit: info.Memory - 1})
		require.ErrorIs(t, err, ErrMemoryLimit)
	}
}

func TestLongDoesNotSpoilShortPeriods(t *testing.T) {
	t.Parallel()
	for _, period := range []int{1, 7, 300, 5000} {
		text := sample.Periodic(sample.Random(1, period, 256), 3<<20)
		with, without := compress(t, text, Options{Level: 1, Long: DefaultLong}), compress(t, text, Options{Level: 1})
		assert.Less(t, len(with), len(without)+200, "period %d", period)
		requireHolds(t, text, with, Options{})
	}
}

func TestLongCopiesAnyPeriodOfAnyLetters(t *testing.T) {
	t.Parallel()
	for _, letters := range []int{4, 256} {
		for _, period := range testenv.Scale([]int{2000, 1_200_000}, []int{2000, 50_000, 300_000, 1_200_000}) {
			unit := sample.Random(1, period, letters)
			text := sample.Periodic(unit, testenv.Scale(4<<20, 12<<20))
			for _, level := range []int{1, 5} {
				options := Options{Level: level, Long: DefaultLong}
				archive := compress(t, text, options)
				assert.Less(t, len(archive), len(compress(t, unit, options))*102/100+1500, "%d letters, period %d, -%d", letters, period, level)
				requireHolds(t, text, archive, Options{})
			}
		}
	}
}

func TestLongCopiesARepeatThatStraddlesBlocks(t *testing.T) {
	t.Parallel()
	var text []byte
	for i := range 200 {
		text = append(append(text, sample.Random(0, 50_000, 256)...), sample.Random(uint64(1+i), 1+i%9, 256)...)
	}
	assert.Less(t, len(compress(t, text, Options{Level: 1, Long: DefaultLong})), 57_000)
}

func TestPeriodsThatStartAndStopAnywhereComeBack(t *testing.T) {
	t.Parallel()
	for seed := range testenv.Scale[uint64](10, 30) {
		text := sample.Spliced(seed, 600_000, 200)
		archive := compress(t, text, Options{Level: 1, Long: 1, BlockSize: 4096 << (seed % 5)})
		got, err := readAll(archive, Options{})
		require.NoError(t, err)
		require.True(t, bytes.Equal(text, got))
	}
}

func TestCopiesFromOutsideTheWindowAreRefused(t *testing.T) {
	for _, c := range []far.Copy{{Length: 40, Distance: 40}, {Length: 40}, {Start: 10, Length: 40, Distance: 5}} {
		link := far.Link{Copies: []far.Copy{c}}
		front, inner := link.Pack(nil, make([]byte, 50))
		_, err := readAll(forged(container.Header{Kind: container.Edited, TextSize: 50, Window: 1}, append(front, inner...)), Options{})
		assert.ErrorContains(t, err, "list of copies")
	}
}

// FuzzLink goes behind the checksums, as the payload of a second block.
func FuzzLink(f *testing.F) {
	archive := records(compress(f, sample.Periodic(sample.Words(1, 4000), 6000), Options{Long: 1, BlockSize: 4096}))
	f.Add(archive[2][container.HeaderSize:])
	f.Fuzz(func(t *testing.T, payload []byte) {
		h, _ := container.ParseHeader(archive[2])
		h.PayloadSize, h.PayloadSum = uint32(len(payload)), container.Checksum(payload)
		stream := slices.Concat(archive[0], archive[1], h.Append(nil), payload)
		got, err := readAll(stream, Options{})
		require.ErrorContains(t, err, "offset")
		var salvaged bytes.Buffer
		_, err = Salvage(&salvaged, bytes.NewReader(stream), int64(len(stream)), Options{})
		require.NoError(t, err)
		require.True(t, bytes.HasPrefix(salvaged.Bytes(), got))
	})
}
