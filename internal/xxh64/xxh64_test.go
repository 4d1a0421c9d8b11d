package xxh64

import (
	"slices"
	"testing"

	"github.com/cespare/xxhash/v2"
	"github.com/stretchr/testify/require"

	"flexz/internal/cpu"
	"flexz/internal/sample"
)

func TestTheTwinAgreesWithTheLibrary(t *testing.T) {
	defer func(was bool) { cpu.Portable = was }(cpu.Portable)
	cpu.Portable = true
	for size := range 200 {
		data, digest := sample.Random(1, size, 256), New()
		require.IsType(t, new(twin), digest)
		for part := range slices.Chunk(data, 1+size%70) {
			_, _ = digest.Write(part)
		}
		require.Equal(t, xxhash.Sum64(data), digest.Sum64(), size)
	}
}
