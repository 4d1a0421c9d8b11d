package flz

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func TestOnlyABareEOFIsAnEnd(t *testing.T) {
	archive := compress(t, []byte("text"), Options{})
	for _, cause := range []error{io.ErrUnexpectedEOF, fmt.Errorf("body: %w", io.EOF)} {
		for _, data := range [][]byte{nil, archive[:9], archive, append(slices.Clone(archive), 0, 0)} {
			src := func() io.Reader {
				return iotest.DataErrReader(io.MultiReader(bytes.NewReader(data), iotest.ErrReader(cause)))
			}
			r, err := NewReader(src(), Options{})
			require.NoError(t, err)
			_, err = r.WriteTo(io.Discard)
			require.ErrorIs(t, err, cause)
			_, err = Stat(src())
			require.ErrorIs(t, err, cause)
			w, err := NewWriter(io.Discard, Options{})
			require.NoError(t, err)
			_, err = w.ReadFrom(src())
			require.ErrorIs(t, err, cause)
		}
	}
}

func TestZerosAfterAnArchiveArePadding(t *testing.T) {
	archive := compress(t, []byte("text"), Options{})
	for _, n := range []int{1, 4, 17, 18, 100_000} {
		zeros := make([]byte, n)
		stream := slices.Concat(archive, zeros, archive, zeros)
		requireHolds(t, []byte("texttext"), stream, Options{})
		info, err := Stat(bytes.NewReader(stream))
		require.NoError(t, err)
		assert.EqualValues(t, len(stream), info.CompressedSize)
		_, err = readAll(append(stream, 1), Options{})
		require.ErrorContains(t, err, fmt.Sprintf("offset %d: other data follows", len(stream)))
		_, err = readAll(slices.Concat(zeros, archive), Options{})
		require.ErrorIs(t, err, ErrFormat)
	}
}

func TestAReaderCanStopAtTheEndOfAnArchive(t *testing.T) {
	text := sample.Words(1, 3*smallBlock)
	first, second := compress(t, text, linked(1)), compress(t, nil, Options{})
	whole := slices.Concat(first, second, []byte("\x00\x00trailer"))
	for _, src := range []io.Reader{bytes.NewReader(whole), iotest.HalfReader(bytes.NewReader(whole))} {
		var r Reader
		for _, want := range [][]byte{text, {}} {
			r.Reset(src)
			r.Multistream(false)
			got, err := io.ReadAll(&r)
			require.NoError(t, err)
			require.True(t, bytes.Equal(want, got))
		}
		rest, err := io.ReadAll(src)
		require.NoError(t, err)
		assert.Equal(t, "\x00\x00trailer", string(rest))
	}
}

// buffered is like a ring buffer, whose Len says nothing of whether a read will wait.
type buffered struct{ io.Reader }

func (buffered) Len() int { return 0 }

// Each side waits for the other, so a byte that is held back hangs the test.
func TestWhatIsFlushedCanBeReadAtOnce(t *testing.T) {
	for _, threads := range []int{1, 2, 8} {
		pr, pw := io.Pipe()
		w, err := NewWriter(pw, Options{Long: 1, BlockSize: 4096, Threads: threads})
		require.NoError(t, err)
		r, err := NewReader(buffered{pr}, Options{Threads: threads})
		require.NoError(t, err)
		for _, size := range []int{1, 10_000, 4096, 50_000} {
			message, sent := sample.Words(1, size), make(chan error)
			go func() {
				_, err := w.Write(message)
				sent <- errors.Join(err, w.Flush(), w.Flush())
			}()
			got := make([]byte, size)
			_, err := io.ReadFull(r, got)
			require.NoError(t, errors.Join(err, <-sent))
			require.Equal(t, message, got)
		}
		r.Reset(bytes.NewReader(compress(t, []byte("next"), Options{}))) // while the pipe is still being read
		require.NoError(t, iotest.TestReader(r, []byte("next")))
		require.NoError(t, pw.Close())
	}
}

func TestZeroValuesAndClosedOnes(t *testing.T) {
	var w Writer
	var r Reader
	_, err := w.Write([]byte("a"))
	require.Error(t, err)
	require.Error(t, w.Flush())
	require.Error(t, w.Close())
	_, err = r.Read(make([]byte, 1))
	require.Error(t, err)
	assert.Zero(t, w.Progress()+r.Progress()+new(ReaderAt).Size())

	for range 2 {
		var archive bytes.Buffer
		w.Reset(&archive)
		_, err = w.ReadFrom(iotest.HalfReader(bytes.NewReader(sample.Words(1, 100_000))))
		require.NoError(t, errors.Join(err, w.Close()))
		assert.Equal(t, compress(t, sample.Words(1, 100_000), Options{}), archive.Bytes())
		assert.EqualValues(t, 100_000, w.Progress())
		r.Reset(&archive)
		require.NoError(t, iotest.TestReader(&r, sample.Words(1, 100_000)))
		require.NoError(t, r.Close())
		_, err = r.Read(make([]byte, 1))
		require.ErrorContains(t, err, "closed")
	}
	outer, err := NewWriter(&w, Options{})
	require.NoError(t, err)
	require.ErrorContains(t, outer.Close(), "closed")
	require.ErrorContains(t, outer.Close(), "closed")
}

func TestProgressMovesWithinABlock(t *testing.T) {
	t.Parallel()
	seen := func(progress func() int64, work func()) int {
		values, done := map[int64]bool{}, make(chan bool)
		go func() { work(); close(done) }()
		for {
			select {
			case <-done:
				return len(values)
			case <-time.After(100 * time.Microsecond): // a watcher that spins takes the coder's turns
				values[progress()] = true
			}
		}
	}
	// On a busy machine the watcher may get no turn while one block is coded.
	requireMoves := func(about string, attempt func() int) {
		for range 50 {
			if attempt() > 3 {
				return
			}
		}
		require.Fail(t, "the progress jumps", about)
	}
	text := sample.Words(1, testenv.Scale(300_000, 600_000))
	var archive bytes.Buffer
	for _, level := range []int{6, 9} {
		requireMoves(fmt.Sprint("writing at -", level), func() int {
			archive.Reset()
			w := newWriter(t, &archive, Options{Level: level, Threads: 1})
			_, err := w.Write(text)
			require.NoError(t, err)
			return seen(w.Progress, func() { assert.NoError(t, w.Close()) })
		})
	}
	requireMoves("reading", func() int {
		r, err := NewReader(bytes.NewReader(archive.Bytes()), Options{})
		require.NoError(t, err)
		return seen(r.Progress, func() { _, _ = r.WriteTo(io.Discard) })
	})
}

func TestAWriterKeepsToItsLimit(t *testing.T) {
	text := sample.Periodic(sample.Words(1, 30_000), 600_000)
	for level := BestSpeed; level <= BestCompression; level++ {
		for _, limit := range []int64{4 << 20, 40 << 20, 300 << 20, 1 << 30} {
			options := Options{Level: level, MemoryLimit: limit, Threads: 1 << 30}
			p, err := options.Plan()
			require.NoError(t, err)
			assert.LessOrEqual(t, max(p.Memory(1<<40, p.Threads), p.ReadMemory(1<<40)), limit)
			options.Threads = 1
			alone, err := options.Plan()
			require.NoError(t, err)
			alone.Threads = p.Threads
			assert.Equal(t, p, alone, "threads change the bytes")
			if level%4 == 1 && limit < 100<<20 {
				requireHolds(t, text, compress(t, text, options), options)
			}
		}
	}
	p, err := Options{Level: 9}.Plan()
	require.NoError(t, err)
	assert.Equal(t, min(runtime.GOMAXPROCS(0), 2), p.Threads)
	_, err = NewWriter(nil, Options{MemoryLimit: 1000})
	require.ErrorIs(t, err, ErrMemoryLimit)
}

func TestJoinedArchivesOpenUnderTheLargestNeed(t *testing.T) {
	t.Parallel()
	long, prose := sample.Periodic(sample.Random(1, 50_000, 256), 6<<20), sample.Words(1, 40_000)
	a, b := compress(t, long, Options{Level: 1, Long: 8 << 20}), compress(t, prose, Options{Level: 9})
	stream := slices.Concat(a, b, a, compress(t, prose, Options{}), b, compress(t, long[:2<<20], linked(1)))
	info, err := Stat(bytes.NewReader(stream))
	require.NoError(t, err)
	for _, src := range []io.Reader{bytes.NewReader(stream), iotest.HalfReader(bytes.NewReader(stream))} {
		r, err := NewReader(src, Options{MemoryLimit: info.Memory, Threads: 3})
		require.NoError(t, err)
		for r.fill(); r.err == nil; r.fill() {
			assert.LessOrEqual(t, r.queue.Store.Held, info.Memory)
			r.ready = nil
		}
		require.Equal(t, io.EOF, r.err)
	}
}
