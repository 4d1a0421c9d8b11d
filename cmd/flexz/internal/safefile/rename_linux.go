package safefile

import (
	"os"

	"golang.org/x/sys/unix"
)

// renameIfFree reports whether it could rename a file in one step that replaces nothing.
func renameIfFree(folder *os.File, from, to string) bool {
	return unix.Renameat2(int(folder.Fd()), from, int(folder.Fd()), to, unix.RENAME_NOREPLACE) == nil
}
