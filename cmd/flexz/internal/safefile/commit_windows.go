package safefile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/windows"
)

// These are all that a mode can say on Windows.
const readOnly, writable fs.FileMode = 0o444, 0o666

// attributeRights are what Chmod needs of a handle.
const attributeRights = windows.FILE_READ_ATTRIBUTES | windows.FILE_WRITE_ATTRIBUTES

// commit names the file before it sets the access list, which may forbid a rename.
func (f *File) commit(how Finish) (dropped []string, err error) {
	usual, err := f.newFileAttributes()
	if err != nil {
		return nil, err
	}
	like := how.Like
	if like == nil {
		like = cmp.Or(attributesAt(f.path), usual)
	}
	// A handle stays with the file, whatever becomes of its name.
	metadata, err := openMetadata(f.Name(), windows.READ_CONTROL|windows.WRITE_DAC|attributeRights)
	if errors.Is(err, fs.ErrPermission) { // a share may let nobody change access lists
		metadata, err = openMetadata(f.Name(), attributeRights)
	}
	if err != nil {
		return nil, err
	}
	defer metadata.Close()
	if err := f.Complete(how.Durable); err != nil {
		return nil, err
	}
	// Closing the handle that wrote may set the time again, so this comes after.
	if dropped, err = f.inheritTime(how.Like); err != nil {
		return nil, err
	}
	if err := f.publish(how); err != nil {
		return nil, err
	}
	granted := like.access.grant(metadata, usual.access)
	if !granted {
		dropped = append(dropped, accessList)
	}
	if err := metadata.Chmod(like.info.Mode().Perm()); !IsHarmless(err) {
		return dropped, err
	}
	return dropped, nil
}

// rename can replace a file that is read-only, which move cannot.
func rename(from, to string, how Finish) error {
	var flags uint32
	if how.Durable {
		flags |= windows.MOVEFILE_WRITE_THROUGH
	}
	if how.Replace {
		flags |= windows.MOVEFILE_REPLACE_EXISTING
	}
	if !how.Replace || !isReadOnly(to) {
		return move(from, to, flags)
	}
	if err := os.Chmod(to, writable); err != nil {
		return err
	}
	err := move(from, to, flags)
	if err != nil {
		_ = os.Chmod(to, readOnly) // the failure to move is the one to report
	}
	return err
}

// moveFile is a variable for the tests, which cannot see a flush in any other way.
var moveFile = windows.MoveFileEx

func move(from, to string, flags uint32) error {
	oldName, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	newName, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	return retryWhileOpen(func() error { return moveFile(oldName, newName, flags) })
}

// Remove takes a name away from a file, even from one that is read-only. Such a
// file is still read-only if it is kept, or has other names.
func Remove(path string) error {
	if isReadOnly(path) {
		file, err := openMetadata(path, attributeRights)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := file.Chmod(writable); err != nil {
			return err
		}
		defer file.Chmod(readOnly) //nolint:errcheck // the file may be gone
	}
	return retryWhileOpen(func() error { return os.Remove(path) })
}

func isReadOnly(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode().Perm() == readOnly
}

// retryWhileOpen tries for about a second, as virus scanners and indexers briefly open
// new files. To replace an open file is "access denied".
func retryWhileOpen(change func() error) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := change()
		mayBeOpen := errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
		if !mayBeOpen || pause > time.Second {
			return err
		}
		time.Sleep(pause)
	}
}

// SyncFolder does nothing. NTFS writes its journal in order, so the flushed rename of a
// file takes the folders made before it along.
func SyncFolder(string) error { return nil }

// renameIn and RemoveIn go by the folder's path, so as to cope with files that are read-only
// or briefly open. Root's own calls do not, and Wine lacks them. Neither follows a link at the name.
func renameIn(folder *os.Root, _ *os.File, from, to string, replace bool) error {
	return rename(filepath.Join(folder.Name(), from), filepath.Join(folder.Name(), to), Finish{Replace: replace})
}

// RemoveIn is Remove for a name in a folder.
func RemoveIn(folder *os.Root, name string) error { return Remove(filepath.Join(folder.Name(), name)) }
