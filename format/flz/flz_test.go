package flz

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/fp"
	"flexz/internal/cpu"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func compress(t testing.TB, text []byte, options Options) []byte {
	archive, err := Compress(nil, text, options)
	require.NoError(t, err)
	return archive
}

func requireHolds(t *testing.T, text, archive []byte, options Options) {
	t.Helper()
	decoded, err := Decompress(nil, archive, options)
	require.NoError(t, err)
	require.True(t, bytes.Equal(text, decoded), "decodes to other bytes")
}

// blocks is text, noise and text again, over four blocks of level 1.
func blocks() []byte {
	return slices.Concat(sample.Words(1, 1<<20), sample.Random(1, 1<<20, 256), sample.Words(2, 1<<20+999))
}

func TestEveryLevelRoundTrips(t *testing.T) {
	texts := testenv.Texts(testenv.Scale(1500, 5000))
	texts["empty"], texts["one"] = nil, []byte{7}
	for level := range BestCompression + 1 {
		for _, text := range texts {
			for _, parser := range []fp.Parser{fp.Flexible, fp.Greedy} {
				requireHolds(t, text, compress(t, text, Options{Level: level, Parser: parser}), Options{})
			}
		}
	}
}

func TestBytesDependOnNeitherThreadsNorWriteSizes(t *testing.T) {
	text := blocks()
	want := compress(t, text, Options{Level: 1, Threads: 1})
	for threads, size := range map[int]int{2: 4099, 3: 1 << 20, 8: 1<<20 + 1} {
		var got bytes.Buffer
		w, err := NewWriter(&got, Options{Level: 1, Threads: threads})
		require.NoError(t, err)
		for chunk := range slices.Chunk(text, size) {
			_, err := w.Write(chunk)
			require.NoError(t, err)
		}
		require.NoError(t, w.Close())
		assert.True(t, bytes.Equal(want, got.Bytes()), "%d threads", threads)
		requireHolds(t, text, want, Options{Threads: threads})
	}
}

func TestBytesDoNotDependOnTheProcessor(t *testing.T) {
	defer func(was bool) { cpu.Portable = was }(cpu.Portable)
	all := func() (archives [][]byte) {
		for level := BestSpeed; level <= BestCompression; level++ {
			archives = append(archives, compress(t, slices.Concat(sample.Words(1, 30_000), sample.X86(1, 20_000)), Options{Level: level}))
		}
		return archives
	}
	native := all()
	cpu.Portable = true
	assert.Equal(t, native, all())
}

func TestASpareThreadChangesNoByte(t *testing.T) {
	text := sample.Words(1, testenv.Scale(70_000, 200_000))
	fpap := new(Options{Level: 7}.LevelConfig(lzw.FPAP))
	assert.Equal(t, compress(t, text, Options{Level: 7, Dictionary: fpap, Threads: 1}), compress(t, text, Options{Level: 7, Dictionary: fpap, Threads: 2}))
}

func TestTheHighLevelsHaveADictionaryOnlyIfItIsAskedFor(t *testing.T) {
	text := sample.Log(1, 9000)
	for level, model := range map[int]string{7: "chosen2", 8: "chosen4", 9: "chosen6"} {
		own := Options{Level: level}
		assert.Contains(t, methodsOf(t, compress(t, text, own)), "lz77+mixed")
		assert.Contains(t, methodsOf(t, compress(t, text, Options{Level: level, Parser: fp.Greedy})), "fpap+"+model)
		assert.Contains(t, methodsOf(t, compress(t, text, Options{Level: level, Dictionary: new(own.LevelConfig(lzw.FPAP))})), "fpap+"+model)
	}
}

func TestATrialDecidesOnWordsAtTheBestLevel(t *testing.T) {
	testenv.Slow(t)
	for name, words := range map[string]bool{"calgary/book1": true, "calgary/book2": false, "canterbury/plrabn12.txt": false} {
		methods := methodsOf(t, compress(t, testenv.Corpus(t, name), Options{Level: 9}))
		assert.Equal(t, words, strings.HasPrefix(methods, "words+"), name)
	}
}

func TestRandomDataIsStored(t *testing.T) {
	for _, size := range []int{50_000, testenv.Scale(1<<20, 3<<20)} {
		for level := BestSpeed; level <= BestCompression; level++ {
			assert.Less(t, len(compress(t, sample.Random(1, size, 256), Options{Level: level})), size+size/1000)
		}
	}
}

func TestConcatenatedArchives(t *testing.T) {
	a, b := sample.Words(1, 3000), sample.Fibonacci(500)
	stream := slices.Concat(compress(t, a, Options{Level: 9}), compress(t, nil, Options{}), compress(t, b, Options{Dictionary: &lzw.Config{}}))
	r, err := NewReader(iotest.OneByteReader(bytes.NewReader(stream)), Options{})
	require.NoError(t, err)
	require.NoError(t, iotest.TestReader(r, slices.Concat(a, b)))

	info, err := Stat(bytes.NewReader(stream))
	require.NoError(t, err)
	assert.Equal(t, Info{3500, int64(len(stream)), 2, []string{"lz77+mixed/22", "lzw/0"}, info.Memory}, info)
}

// failingWriter takes so many bytes and then fails.
type failingWriter struct{ room int }

var errFull = errors.New("full")

func (w *failingWriter) Write(p []byte) (int, error) {
	if w.room -= len(p); w.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWriterErrorsStickUntilReset(t *testing.T) {
	text := blocks()
	want := compress(t, text, Options{Level: 1})
	w, err := NewWriter(nil, Options{Level: 1})
	require.NoError(t, err)
	for _, room := range []int{0, 100, len(want) / 2, len(want) - 1} {
		w.Reset(&failingWriter{room})
		_, _ = w.Write(text)
		require.ErrorIs(t, w.Close(), errFull)
		require.ErrorIs(t, w.Close(), errFull)
		_, err := w.Write(text)
		require.ErrorIs(t, err, errFull)
	}
	var got bytes.Buffer
	w.Reset(&got)
	_, err = w.Write(text)
	require.NoError(t, errors.Join(err, w.Close(), w.Close()))
	assert.True(t, bytes.Equal(want, got.Bytes()))
	_, err = w.Write(text)
	assert.ErrorContains(t, err, "closed")
}

func TestReaderErrorsStickUntilReset(t *testing.T) {
	text := blocks()
	archive := compress(t, text, Options{Level: 1})
	r, err := NewReader(io.MultiReader(bytes.NewReader(archive[:len(archive)-100]), iotest.ErrReader(errFull)), Options{Threads: 3})
	require.NoError(t, err)
	got, err := io.ReadAll(r)
	require.ErrorIs(t, err, errFull)
	assert.True(t, bytes.Equal(text[:3<<20], got), "the whole blocks come out first")
	_, err = r.Read(got)
	require.ErrorIs(t, err, errFull)

	r.Reset(bytes.NewReader(archive))
	got, err = io.ReadAll(r)
	require.NoError(t, err)
	assert.True(t, bytes.Equal(text, got))
}

func TestBadOptions(t *testing.T) {
	for cause, options := range map[string]Options{
		"window": {Long: 3 << 30}, "block size": {BlockSize: 100}, "level": {Level: 10}, "parser": {Parser: 7}, "threads": {Threads: -1}, "memory": {MemoryLimit: -1},
		"bits": {Dictionary: &lzw.Config{Bits: 265}}, "lzmw": {Dictionary: &lzw.Config{Kind: lzw.LZMW}}, "lru": {Dictionary: &lzw.Config{Full: lzw.LRU}},
		"recompression needs": {Recompress: RecompressAlways, Dictionary: &lzw.Config{}},
		"fpap from level 7":   {Recompress: RecompressAlways, Level: 6, Dictionary: &lzw.Config{Kind: lzw.FPAP}},
	} {
		_, err := Compress(nil, nil, options)
		assert.ErrorContains(t, err, cause)
	}
}

func TestALevelsConfigCanBePassedBackIn(t *testing.T) {
	text := sample.Log(1, 20_000)
	for level := range BestCompression + 1 {
		config := Options{Level: level}.Config()
		assert.Equal(t, compress(t, text, Options{Level: level}), compress(t, text, Options{Level: level, Dictionary: &config}), level)
		config.Bits, config.Full, config.Growth = 9, lzw.Freeze, 3
		requireHolds(t, text, compress(t, text, Options{Level: level, Dictionary: &config}), Options{})
	}
}

func TestEveryWriterFitsTheDefaultMemoryLimit(t *testing.T) {
	for level := BestSpeed; level <= BestCompression; level++ {
		for _, kind := range []lzw.Kind{lzw.LZW, lzw.LZ78, lzw.FPA, lzw.FPAP, lzw.LZFG} {
			p, err := Options{Level: level, Dictionary: &lzw.Config{Kind: kind}}.Plan()
			require.NoError(t, err)
			assert.LessOrEqual(t, p.ReadMemory(1<<40), int64(DefaultMemoryLimit))
		}
	}
}

func TestSizeTargets(t *testing.T) {
	testenv.Slow(t)
	peers := map[string]map[string]int{}
	for _, row := range testenv.Expected(t, "peer-sizes.tsv") {
		peers[row["file"]] = map[string]int{}
		for _, peer := range []string{"compress", "gzip_9", "bzip2_9", "xz_9"} {
			var size int
			_, err := fmt.Sscan(row[peer], &size)
			require.NoError(t, err)
			peers[row["file"]][peer] = size
		}
	}
	// measure totals flexz's sizes, as "", and each peer's.
	measure := func(options Options, files ...string) map[string]float64 {
		total := map[string]float64{}
		for _, file := range files {
			total[""] += float64(len(compress(t, testenv.Corpus(t, file), options)))
			for peer, size := range peers[file] {
				total[peer] += float64(size)
			}
		}
		return total
	}
	textSet := []string{"calgary/book1", "calgary/book2", "large/bible.txt", "large/world192.txt", "silesia/dickens"}
	fast := measure(Options{Level: 1}, textSet...)
	assert.LessOrEqual(t, fast[""], 0.97*fast["compress"])
	normal := measure(Options{}, textSet...)[""]
	assert.LessOrEqual(t, normal, 3_950_000.0)
	assert.LessOrEqual(t, normal, 0.98*measure(Options{Parser: fp.Greedy}, textSet...)[""])
	assert.LessOrEqual(t, measure(Options{Level: 6}, textSet...)[""], 3_850_000.0)
	assert.LessOrEqual(t, measure(Options{Level: 7}, textSet...)[""], 3_550_000.0)
	assert.LessOrEqual(t, measure(Options{Level: 8}, textSet...)[""], 3_480_000.0)
	assert.LessOrEqual(t, measure(Options{Level: 9}, textSet...)[""], 3_390_000.0)

	greedy := make(chan float64, 1)
	go func() {
		defer close(greedy)
		greedy <- measure(Options{Level: 9, Parser: fp.Greedy}, textSet...)[""]
	}()
	best := measure(Options{Level: 9, Dictionary: new(Options{Level: 9}.LevelConfig(lzw.FPAP))}, textSet...)[""]
	assert.LessOrEqual(t, best, 3_550_000.0)
	assert.LessOrEqual(t, best, 0.97*<-greedy)
	for file := range peers {
		if strings.HasPrefix(file, "calgary/") || strings.HasPrefix(file, "canterbury/") {
			one := measure(Options{Level: 9}, file)
			assert.LessOrEqual(t, one[""], one["xz_9"], file)
		}
	}
}
