package safefile

import (
	"os"

	"golang.org/x/sys/windows"
)

// MakeFolder makes a folder with the access list of original, and returns what it could
// not be given. This user may always fill it.
func MakeFolder(path, original string) (dropped []string, err error) {
	if err := os.Mkdir(path, 0o700); err != nil {
		return nil, err
	}
	like, usual := folderAccess(original), folderAccess(path)
	if like == (access{}) || usual == (access{}) || like.equals(usual) {
		return nil, nil
	}
	if setFolderList(path, like) != nil || like.unknown {
		return []string{accessList}, nil
	}
	return nil, nil
}

func folderAccess(path string) access {
	folder, err := os.Open(path)
	if err != nil {
		return unknownAccess
	}
	defer folder.Close()
	return accessOf(folder)
}

// setFolderList admits this user and those of like, and nobody by inheritance.
func setFolderList(path string, like access) error {
	user, err := windows.GetCurrentProcessToken().GetTokenUser()
	if err != nil {
		return err
	}
	var list *windows.ACL
	if like.descriptor != nil {
		list, _, _ = like.descriptor.DACL() // accessOf has seen that there is one
	}
	list, err = windows.ACLFromEntries([]windows.EXPLICIT_ACCESS{{
		AccessPermissions: windows.GENERIC_ALL,
		AccessMode:        windows.GRANT_ACCESS,
		Trustee:           windows.TRUSTEE{TrusteeValue: windows.TrusteeValueFromSID(user.User.Sid)},
	}}, list)
	if err != nil {
		return err
	}
	folder, err := openMetadata(path, windows.READ_CONTROL|windows.WRITE_DAC)
	if err != nil {
		return err
	}
	defer folder.Close()
	return windows.SetSecurityInfo(windows.Handle(folder.Fd()), windows.SE_FILE_OBJECT,
		windows.DACL_SECURITY_INFORMATION|windows.PROTECTED_DACL_SECURITY_INFORMATION, nil, nil, list, nil)
}

// Exposes is false, since Windows lets everyone through every folder: a file's own list
// is all that guards it.
func Exposes(_, _ string) bool { return false }
