package safefile

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"unsafe"

	"golang.org/x/sys/windows"
)

// access is a file's access list, or nil on a file system without those.
type access struct {
	descriptor *windows.SECURITY_DESCRIPTOR
	unknown    bool // if it could not be read
}

var unknownAccess = access{unknown: true}

func accessOf(file *os.File) access {
	descriptor, err := windows.GetSecurityInfo(windows.Handle(file.Fd()), windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	if err != nil {
		return access{unknown: !hasNoLists(err)}
	}
	if list, _, _ := descriptor.DACL(); list == nil { // as FAT answers
		return access{}
	}
	return access{descriptor: descriptor}
}

func (a access) equals(other access) bool {
	return a.descriptor != nil && other.descriptor != nil && a.descriptor.String() == other.descriptor.String()
}

func hasNoLists(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, windows.ERROR_INVALID_FUNCTION)
}

// createPrivate makes a temporary file beside path, which only this user may open.
// The list comes with the file: a later one would not close a handle opened meanwhile.
func createPrivate(path string) (*os.File, error) {
	user, err := windows.GetCurrentProcessToken().GetTokenUser()
	if err != nil {
		return nil, err
	}
	// Nothing from the folder (P), and all access (FA) for the user, and for the owner (OW),
	// which on a share may be another account.
	private, err := windows.SecurityDescriptorFromString("D:P(A;;FA;;;OW)(A;;FA;;;" + user.User.Sid.String() + ")")
	if err != nil {
		return nil, err
	}
	security := windows.SecurityAttributes{SecurityDescriptor: private}
	security.Length = uint32(unsafe.Sizeof(security))
	folder, _ := filepath.Split(path)
	return createFile(folder+tempPrefix+rand.Text()[:12]+tempSuffix, windows.GENERIC_READ|windows.GENERIC_WRITE,
		windows.FILE_SHARE_READ|windows.FILE_SHARE_WRITE, &security, windows.CREATE_NEW, windows.FILE_ATTRIBUTE_NORMAL)
}

// grant gives a private file this access, or else leaves it private and reports false.
// usual is what its folder gives to a new file.
func (a access) grant(file *os.File, usual access) bool {
	if a == (access{}) {
		a = usual
	}
	if a.descriptor == nil {
		return !a.unknown
	}
	// Only a list that is the folder's own goes on following the folder. To any
	// other, the folder's would add users.
	var inheritance windows.SECURITY_INFORMATION = windows.PROTECTED_DACL_SECURITY_INFORMATION
	if a.equals(usual) {
		inheritance = windows.UNPROTECTED_DACL_SECURITY_INFORMATION
	}
	list, _, err := a.descriptor.DACL()
	if err == nil {
		err = windows.SetSecurityInfo(windows.Handle(file.Fd()), windows.SE_FILE_OBJECT,
			windows.DACL_SECURITY_INFORMATION|inheritance, nil, nil, list, nil)
	}
	return err == nil
}
