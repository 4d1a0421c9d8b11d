//go:build unix

package folder

import (
	"io/fs"
	"syscall"
)

// Identify returns the ID of an open file, and how many names it has, or zeros if it cannot tell.
func Identify(_ fs.File, info fs.FileInfo) (id FileID, links int) {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return FileID{uint64(stat.Dev), stat.Ino}, int(stat.Nlink) //nolint:unconvert // its type differs between systems
	}
	return id, 0
}

// OwnerOf returns the numbers of a file's owner, if the system has such.
func OwnerOf(info fs.FileInfo) (numbers Owner, ok bool) {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return Owner{UID: int(stat.Uid), GID: int(stat.Gid)}, true
	}
	return numbers, false
}
