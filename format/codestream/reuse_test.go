package codestream

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func TestAUsedWriterWritesAsAFreshOneOnOneThread(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, d := range []Dialect{Z(10), GIF(5), TIFF()} {
		text := func() []byte {
			seed, size := rng.Uint64(), rng.IntN(2<<rng.IntN(15))
			return fitted([][]byte{sample.Words(seed, size), sample.Random(seed, size, 256), make([]byte, size)}[rng.IntN(3)], d)
		}
		for _, effort := range []Effort{Fastest, Default} {
			w, err := NewWriter(io.Discard, d, Options{Effort: effort, Threads: 2})
			require.NoError(t, err)
			w.capacity = 4000 // so that a stream is also dropped after some of it is written
			for round := range testenv.Scale(4, 8) {
				w.Reset(io.Discard)
				_, err = w.Write(text())
				require.NoError(t, err)

				var got, want bytes.Buffer
				fresh, err := NewWriter(&want, d, Options{Effort: effort, Threads: 1})
				require.NoError(t, err)
				fresh.capacity = w.capacity
				w.Reset(&got)
				_, err = io.MultiWriter(w, fresh).Write(text())
				require.NoError(t, errors.Join(err, w.Close(), fresh.Close()))
				require.True(t, bytes.Equal(want.Bytes(), got.Bytes()), "%v, effort %d, round %d", d, effort, round)
			}
		}
	}
}
