package folder

import (
	"io/fs"
	"os"
	"syscall"
)

// Identify returns the ID of an open file, and how many names it has, or zeros if it cannot tell.
func Identify(file fs.File, _ fs.FileInfo) (id FileID, links int) {
	var info syscall.ByHandleFileInformation
	if f, ok := file.(*os.File); !ok || syscall.GetFileInformationByHandle(syscall.Handle(f.Fd()), &info) != nil {
		return id, 0
	}
	return FileID{uint64(info.VolumeSerialNumber), uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)}, int(info.NumberOfLinks)
}

// OwnerOf returns the numbers of a file's owner, if the system has such.
func OwnerOf(fs.FileInfo) (numbers Owner, ok bool) { return numbers, false }
