package arena

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHugePages(memory []byte) {
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only a hint
}

// release gives the whole pages within memory back to the system. They read as
// zeros afterwards, or else as they were.
func release(memory []byte) {
	page := os.Getpagesize()
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%uintptr(page):]
	_ = unix.Madvise(memory[:len(memory)/page*page], unix.MADV_DONTNEED)
}
