//go:build !cgo && !race

package system

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"flexz/internal/testenv"
)

// A release of Go that reserves much more or less needs new figures in takenAtStart.
// The C library and the race detector would add their own reservations to the measurement.
func TestTheRuntimeTakesWhatIsAllowedForIt(t *testing.T) {
	var all, data, other int64
	_, err := fmt.Sscan(string(testenv.Read(t, "/proc/self/statm")), &all, &other, &other, &other, &other, &data)
	require.NoError(t, err)
	page, taken := int64(os.Getpagesize()), takenAtStart()
	assert.InDelta(t, taken[unix.RLIMIT_AS], all*page, 96<<20)
	assert.InDelta(t, taken[unix.RLIMIT_DATA], data*page, 48<<20)
}
