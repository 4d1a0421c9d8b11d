//go:build unix

package unpack

import (
	"errors"
	"io/fs"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"flexz/internal/folder"
)

const hasModes = true

func isReserved(string) bool { return false }

func identify(_ place, info fs.FileInfo) folder.FileID {
	id, _ := folder.Identify(nil, info)
	return id
}

var umask = sync.OnceValue(func() int64 {
	mask := unix.Umask(0o077)
	unix.Umask(mask)
	return int64(mask)
})

// setTime does without Root.Chtimes, which follows links and knows only the years 1678 to 2262.
func (f *openFolder) setTime(name string, a folder.Attributes) error {
	modified, err := unix.TimeToTimespec(a.Modified)
	if err != nil {
		return err
	}
	times := []unix.Timespec{unix.NsecToTimespec(time.Now().UnixNano()), modified}
	return unix.UtimesNanoAt(int(f.handle.Fd()), name, times, unix.AT_SYMLINK_NOFOLLOW)
}

func syncFolder(handle *os.File) error {
	if err := handle.Sync(); !errors.Is(err, unix.EINVAL) { // which says that there is nothing to sync
		return err
	}
	return nil
}
