package safefile

import (
	"math/rand/v2"
	"os"
	"strconv"
	"syscall"
)

// NoPoll is a flag for opening. It means nothing to a file or a folder, but spares package os four
// system calls, with which it would find that out.
const NoPoll = syscall.O_NONBLOCK

// CreateIn starts a file that will have a name in a folder. It inherits nothing, so
// the caller gives it its attributes, and calls Complete and then Publish.
func CreateIn(folder *os.Root, name string) (*File, error) {
	unfinished.RLock()
	defer unfinished.RUnlock()
	tempName := newTempName()
	temp, err := folder.OpenFile(tempName, os.O_WRONLY|os.O_CREATE|os.O_EXCL|NoPoll, 0o600)
	if err != nil {
		return nil, err
	}
	f := &File{temp, name, folder, tempName}
	unfinished.files.Store(f, true)
	return f, nil
}

func newTempName() string { return tempPrefix + strconv.FormatUint(rand.Uint64(), 10) + tempSuffix }

// ReplaceIn has create make a link under a temporary name, and only then lets it replace name.
func ReplaceIn(folder *os.Root, name string, create func(tempName string) error) error {
	unfinished.RLock()
	defer unfinished.RUnlock()
	tempName := newTempName()
	if err := create(tempName); err != nil {
		return err
	}
	defer RemoveIn(folder, tempName) //nolint:errcheck // it is left only by a failure, or if both were one file
	return renameIn(folder, nil, tempName, name, true)
}

// TempName returns the name in its folder of a file from CreateIn.
func (f *File) TempName() string { return f.tempName }

// Publish gives a file from CreateIn its name. handle is its folder, opened as a file. Call Discard
// afterwards either way.
func (f *File) Publish(handle *os.File, replace bool) error {
	unfinished.RLock()
	defer unfinished.RUnlock()
	err := renameIn(f.folder, handle, f.tempName, f.path, replace)
	if err == nil {
		unfinished.files.Delete(f)
	}
	return err
}
