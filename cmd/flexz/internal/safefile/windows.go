//go:build windows

package safefile

import (
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// OtherLinks returns how many more names the file at path has, or 0 if it cannot tell.
func OtherLinks(path string) int {
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close()
	var info windows.ByHandleFileInformation
	if windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info) != nil {
		return 0
	}
	return int(info.NumberOfLinks) - 1
}

func isAppending(*os.File) bool { return true }

// access is a file's access list, or nil on a file system without those.
type access struct{ descriptor *windows.SECURITY_DESCRIPTOR }

var unknownAccess access

func accessOf(file *os.File) access {
	descriptor, _ := windows.GetSecurityInfo(windows.Handle(file.Fd()), windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	return access{descriptor}
}

// grant gives file the access list, in place of the one that its folder passes down.
func (a *Attributes) grant(file *os.File) (mode fs.FileMode, dropped []string) {
	if a.access.descriptor != nil {
		const alone = windows.DACL_SECURITY_INFORMATION | windows.PROTECTED_DACL_SECURITY_INFORMATION
		list, _, err := a.access.descriptor.DACL()
		if err != nil || windows.SetNamedSecurityInfo(file.Name(), windows.SE_FILE_OBJECT, alone, nil, nil, list, nil) != nil {
			dropped = []string{"the access list"}
		}
	}
	return a.info.Mode().Perm(), dropped
}

func syncFolder(string) error { return nil }
