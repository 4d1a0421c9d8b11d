//go:build windows

package safefile

import (
	"io/fs"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// OtherLinks returns how many more names the file at path has, or 0 if it cannot tell.
func OtherLinks(path string) int { return max(int(informationAt(path).NumberOfLinks)-1, 0) }

// Number returns what all the names of a file share, or 0 if it cannot tell.
func Number(path string) uint64 {
	info := informationAt(path)
	return uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)
}

// informationAt returns zeros if it fails.
func informationAt(path string) (info windows.ByHandleFileInformation) {
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		_ = windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info)
	}
	return info
}

// setTime copies the system's own count, as ModTime and os.Chtimes know only 1678 to 2262.
func setTime(path string, like fs.FileInfo) error {
	file, err := openMetadata(path, attributeRights)
	if err != nil {
		return err
	}
	defer file.Close()
	written := windows.Filetime(like.Sys().(*syscall.Win32FileAttributeData).LastWriteTime)
	return windows.SetFileTime(windows.Handle(file.Fd()), nil, nil, &written)
}

// isAppending is true of a handle that may add to its file, but not set its length.
func isAppending(file *os.File) bool {
	const fileAccessInformation = 8
	var rights uint32
	err := windows.NtQueryInformationFile(windows.Handle(file.Fd()), new(windows.IO_STATUS_BLOCK),
		(*byte)(unsafe.Pointer(&rights)), uint32(unsafe.Sizeof(rights)), fileAccessInformation)
	return err != nil || rights&windows.FILE_WRITE_DATA == 0
}

// allowHoles marks a file as sparse. Where that fails, as on FAT, the file system
// writes the zeros that are skipped.
func allowHoles(file *os.File) {
	_ = windows.DeviceIoControl(windows.Handle(file.Fd()), windows.FSCTL_SET_SPARSE, nil, 0, nil, 0, new(uint32), nil)
}

// openMetadata opens a file, a folder or a link itself, for rights that do not touch its
// contents. Such a handle keeps nobody from renaming or removing it.
func openMetadata(path string, rights uint32) (*os.File, error) {
	const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	return createFile(path, rights, shareAll, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_OPEN_REPARSE_POINT|windows.FILE_FLAG_BACKUP_SEMANTICS)
}

func createFile(path string, rights, sharing uint32, security *windows.SecurityAttributes, disposition, flags uint32) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(name, rights, sharing, security, disposition, flags, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}
