// Package safefile writes files that appear whole or not at all, and that admit
// nobody whom their original kept out.
package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
)

const tempPrefix, tempSuffix, probeSuffix = ".flexz-", ".tmp", ".mode"

// IsTemporary reports whether a name is like that of a File before Commit.
func IsTemporary(name string) bool {
	return strings.HasPrefix(name, tempPrefix) && strings.HasSuffix(strings.TrimSuffix(name, probeSuffix), tempSuffix)
}

// unfinished holds the temporary files that a signal must not leave behind. Work
// on a file shares the lock, and AbandonIf takes it for good.
var unfinished struct {
	sync.RWMutex
	files sync.Map // of *File
}

// A File is private and under a temporary name until Commit.
type File struct {
	*os.File
	path string
	// A file from CreateIn has a folder, and these names in it.
	folder   *os.Root
	tempName string
}

// Create starts a file that will be named path.
func Create(path string) (*File, error) {
	// A name that is too long, say, should fail before the work and not after it.
	if _, err := os.Lstat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	unfinished.RLock()
	defer unfinished.RUnlock()
	temp, err := createPrivate(path)
	if err != nil {
		return nil, err
	}
	f := &File{File: temp, path: path}
	unfinished.files.Store(f, true)
	return f, nil
}

// Reread waits until what was written is on disk, and returns it from there.
func (f *File) Reread() (*io.SectionReader, error) {
	if err := f.Sync(); err != nil {
		return nil, err
	}
	dropCache(f.File)
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(f, 0, info.Size()), nil
}

// Finish says how to commit a file.
type Finish struct {
	// Like gives the attributes. If it is nil they are what a shell's > would give:
	// those of the file that is replaced, or of any new file in that folder.
	Like *Attributes
	// Replace allows a file that already has the name to be replaced.
	Replace bool
	// Durable waits until the contents and the name are on disk. Replace
	// implies it.
	Durable bool
}

// Commit gives the file its name, and returns the extended attributes that it
// could not be given. Call Discard afterwards either way.
func (f *File) Commit(how Finish) (dropped []string, err error) {
	how.Durable = how.Durable || how.Replace
	return f.commit(how)
}

// Complete closes the file. If durable is set, it waits for the disk first.
func (f *File) Complete(durable bool) error {
	if durable {
		if err := f.Sync(); err != nil {
			return err
		}
	}
	return f.Close()
}

// publish gives the file its name, after which no signal removes it.
func (f *File) publish(how Finish) error {
	unfinished.RLock()
	defer unfinished.RUnlock()
	err := rename(f.Name(), f.path, how)
	if err == nil {
		unfinished.files.Delete(f)
	}
	return err
}

// Discard removes the file unless it was committed.
func (f *File) Discard() {
	unfinished.RLock()
	defer unfinished.RUnlock()
	f.remove()
}

// remove closes the file first, as Windows removes none that is open.
func (f *File) remove() {
	if _, ok := unfinished.files.LoadAndDelete(f); ok {
		_ = f.Close() // the failure that led here is the one to report
		if f.folder != nil {
			_ = RemoveIn(f.folder, f.tempName)
		} else {
			_ = Remove(f.Name())
		}
	}
}

// AbandonIf holds up all work on files while it asks whether the process is about to
// die. If so, it removes every unfinished file, and the work never goes on.
func AbandonIf(dying func() bool) {
	unfinished.Lock()
	if !dying() {
		unfinished.Unlock()
		return
	}
	for f := range unfinished.files.Range {
		f.(*File).remove()
	}
}
