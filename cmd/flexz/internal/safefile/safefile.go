// Package safefile writes files that appear whole or not at all.
package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// unfinished holds the temporary files that a signal must not leave behind.
var unfinished = struct {
	sync.Mutex
	names map[string]bool
}{names: map[string]bool{}}

// A File is private and under a temporary name until Commit.
type File struct {
	*os.File
	path string
}

// Create starts a file that will be named path.
func Create(path string) (*File, error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	temp, err := os.CreateTemp(folderOf(path), ".flexz-*.tmp")
	if err != nil {
		return nil, err
	}
	unfinished.names[temp.Name()] = true
	return &File{temp, path}, nil
}

// folderOf is filepath.Dir without its cleaning, which is wrong for a path
// that goes through a symbolic link and then "..".
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return folder + "."
}

// Finish says how to commit a file.
type Finish struct {
	// Like gives the owner, mode and modification time. If it is nil, they are
	// those of any new file.
	Like fs.FileInfo
	// Replace allows a file that already has the name to be replaced.
	Replace bool
	// Durable waits until the contents and the name are on disk. Replace
	// implies it.
	Durable bool
}

// Commit gives the file its name. Call Discard afterwards either way.
func (f *File) Commit(how Finish) error {
	durable := how.Durable || how.Replace
	if err := f.takeAfter(how.Like); err != nil {
		return err
	}
	if durable {
		if err := f.Sync(); err != nil {
			return err
		}
	}
	if err := f.Close(); err != nil {
		return err
	}
	if err := f.publish(how.Replace); err != nil || !durable {
		return err
	}
	return syncFolder(folderOf(f.path))
}

func (f *File) takeAfter(like fs.FileInfo) error {
	mode := newFileMode()
	if like != nil {
		mode = copyOwner(f.File, like)
		if err := os.Chtimes(f.Name(), time.Time{}, like.ModTime()); !isHarmless(err) {
			return err
		}
	}
	if err := f.Chmod(mode); !isHarmless(err) {
		return err
	}
	return nil
}

// isHarmless is true of no error, and of those from a file system that has
// no modes or times to set.
func isHarmless(err error) bool {
	return err == nil || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrPermission)
}

func (f *File) publish(replace bool) error {
	unfinished.Lock()
	defer unfinished.Unlock()
	if !replace {
		// A link, unlike a rename, fails if the name was taken meanwhile. Not
		// every file system has links.
		if err := os.Link(f.Name(), f.path); err == nil {
			delete(unfinished.names, f.Name())
			return os.Remove(f.Name())
		}
		if _, err := os.Lstat(f.path); err == nil {
			return fs.ErrExist
		}
	}
	err := os.Rename(f.Name(), f.path)
	if err == nil {
		delete(unfinished.names, f.Name())
	}
	return err
}

// Discard removes the file unless it was committed.
func (f *File) Discard() {
	unfinished.Lock()
	defer unfinished.Unlock()
	if unfinished.names[f.Name()] {
		_, _ = f.Close(), os.Remove(f.Name()) // the failure that led here is the one to report
		delete(unfinished.names, f.Name())
	}
}

// Abandon removes every unfinished file, and blocks all further work on files.
// It is for a process that is about to die.
func Abandon() {
	unfinished.Lock()
	for name := range unfinished.names {
		_ = os.Remove(name)
	}
}
