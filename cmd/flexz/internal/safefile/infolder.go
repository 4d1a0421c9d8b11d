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
	tempName := tempPrefix + strconv.FormatUint(rand.Uint64(), 10) + tempSuffix
	temp, err := folder.OpenFile(tempName, os.O_WRONLY|os.O_CREATE|os.O_EXCL|NoPoll, 0o600)
	if err != nil {
		return nil, err
	}
	f := &File{temp, name, folder, tempName}
	unfinished.files.Store(f, true)
	return f, nil
}

// TempName returns the name in its folder of a file from CreateIn.
func (f *File) TempName() string { return f.tempName }

// Publish gives a file from CreateIn its name. handle is its folder, opened as a file. Call Discard
// afterwards either way.
func (f *File) Publish(handle *os.File, replace bool) error {
	unfinished.RLock()
	defer unfinished.RUnlock()
	err := f.renameInFolder(handle, replace)
	if err == nil {
		unfinished.files.Delete(f)
	}
	return err
}
