//go:build unix

package testenv

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// Guarded returns a copy of data that touches a page which may be neither read
// nor written: at its end, or else at its start.
func Guarded(t testing.TB, data []byte, atEnd bool) []byte {
	page := os.Getpagesize()
	size := (len(data)/page + 1) * page
	memory, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, unix.Munmap(memory)) })
	usable := memory[page:][:size]
	require.NoError(t, unix.Mprotect(usable, unix.PROT_READ|unix.PROT_WRITE))
	if atEnd {
		usable = usable[size-len(data):]
	}
	return usable[:copy(usable, data):len(data)]
}
