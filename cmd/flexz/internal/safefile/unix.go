//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// The mask can be read only by setting it, so that is done before any file is made.
var umask = func() int {
	mask := syscall.Umask(0)
	syscall.Umask(mask)
	return mask
}()

func newFileMode() fs.FileMode { return 0o666 &^ fs.FileMode(umask) }

// copyOwner gives f like's owner and group as far as it may, and returns the
// mode that then lets in nobody whom like kept out.
func copyOwner(f *os.File, like fs.FileInfo) fs.FileMode {
	mode := like.Mode().Perm()
	stat, ok := like.Sys().(*syscall.Stat_t)
	if !ok {
		return mode
	}
	if f.Chown(int(stat.Uid), int(stat.Gid)) == nil {
		return like.Mode() & (fs.ModePerm | fs.ModeSetuid | fs.ModeSetgid | fs.ModeSticky)
	}
	if f.Chown(-1, int(stat.Gid)) == nil {
		return mode
	}
	both := mode & (mode >> 3) & 7
	return mode&0o700 | both<<3 | both
}

func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	if err = folder.Sync(); errors.Is(err, syscall.EINVAL) {
		err = nil // this file system has nothing to sync for a folder
	}
	return errors.Join(err, folder.Close())
}
