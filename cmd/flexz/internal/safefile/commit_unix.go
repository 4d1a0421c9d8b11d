//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// Remove takes a name away from a file, even from one that is read-only.
func Remove(path string) error { return os.Remove(path) }

// createPrivate makes a temporary file beside path.
func createPrivate(path string) (*os.File, error) {
	return os.CreateTemp(folderOf(path), tempPrefix+"*"+tempSuffix)
}

// folderOf is filepath.Dir without its cleaning, which is wrong for a path
// that goes through a symbolic link and then "..".
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return folder + "."
}

func (f *File) commit(how Finish) (dropped []string, err error) {
	mode, dropped, err := f.inheritAccess(how.Like)
	if err != nil {
		return nil, err
	}
	droppedTime, err := f.inheritTime(how.Like)
	if err != nil {
		return nil, err
	}
	dropped = append(dropped, droppedTime...)
	if err := f.Chmod(mode); !IsHarmless(err) {
		return nil, err
	}
	if err := f.Complete(how.Durable); err != nil {
		return nil, err
	}
	if err := f.publish(how); err != nil || !how.Durable {
		return dropped, err
	}
	return dropped, SyncFolder(folderOf(f.path))
}

// inheritAccess gives the file all but the mode of like, which may be nil as in Finish.
func (f *File) inheritAccess(like *Attributes) (mode fs.FileMode, dropped []string, err error) {
	if like == nil {
		like = attributesAt(f.path)
	}
	if like != nil {
		mode, dropped = like.grant(f.File)
		return mode, dropped, nil
	}
	usual, err := f.newFileAttributes()
	if err != nil {
		return 0, nil, err
	}
	return usual.info.Mode().Perm(), nil, nil // f has the rest of the folder's list already
}

func rename(from, to string, how Finish) error {
	if !how.Replace {
		// A link, unlike a rename, fails if the name was taken meanwhile. Not
		// every file system has links.
		if err := os.Link(from, to); err == nil {
			return os.Remove(from)
		}
		if _, err := os.Lstat(to); err == nil {
			return fs.ErrExist
		}
	}
	return os.Rename(from, to)
}

// SyncFolder waits until the names in a folder are on disk.
func SyncFolder(path string) error {
	folder, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) { // it can be written and not read
		unix.Sync()
		return nil
	} else if err != nil {
		return err
	}
	if err = folder.Sync(); errors.Is(err, syscall.EINVAL) {
		err = nil // this file system has nothing to sync for a folder
	}
	return errors.Join(err, folder.Close())
}

// renameIn is rename for names in a folder, of which handle is the file.
func renameIn(folder *os.Root, handle *os.File, from, to string, replace bool) error {
	if !replace {
		if renameIfFree(handle, from, to) {
			return nil
		} else if err := folder.Link(from, to); err == nil {
			return folder.Remove(from)
		} else if _, err := folder.Lstat(to); err == nil {
			return fs.ErrExist
		}
	}
	return folder.Rename(from, to)
}

// RemoveIn is Remove for a name in a folder.
func RemoveIn(folder *os.Root, name string) error { return folder.Remove(name) }
