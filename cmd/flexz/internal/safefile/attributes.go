package safefile

import (
	"errors"
	"io/fs"
	"os"
	"time"
)

// Attributes are what a file inherits from another: the owner, the mode, the
// modification time, the access list and the extended attributes.
type Attributes struct {
	// Privileged keeps setuid bits and the like. They suit only a file that takes
	// the other's place.
	Privileged bool

	info   fs.FileInfo
	access access
}

// AttributesOf reads the attributes of an open file, whose information is given.
func AttributesOf(file *os.File, info fs.FileInfo) *Attributes {
	return &Attributes{info: info, access: accessOf(file)}
}

// inherit gives the file the attributes of like, which may be nil as in Finish.
func (f *File) inherit(like *Attributes) (dropped []string, err error) {
	var mode fs.FileMode
	if like != nil {
		mode, dropped = like.grant(f.File)
		if err := os.Chtimes(f.Name(), time.Time{}, like.info.ModTime()); !isHarmless(err) {
			return nil, err
		}
	} else if replaced := attributesAt(f.path); replaced != nil {
		mode, dropped = replaced.grant(f.File)
	} else if mode, err = f.newFileMode(); err != nil {
		return nil, err
	}
	if err := f.Chmod(mode); !isHarmless(err) {
		return nil, err
	}
	return dropped, nil
}

// attributesAt returns the attributes of the regular file at path, or nil.
func attributesAt(path string) *Attributes {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return &Attributes{info: info, access: unknownAccess}
	}
	defer file.Close()
	return AttributesOf(file, info)
}

// newFileMode makes an empty file beside f to see what mode it gets. That is up to
// the folder's default access list, and to the umask only if there is none. f has
// the rest of that list already.
func (f *File) newFileMode() (fs.FileMode, error) {
	unfinished.RLock()
	defer unfinished.RUnlock()
	probe, err := os.OpenFile(f.Name()+".mode", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return 0, err
	}
	info, err := probe.Stat()
	if err = errors.Join(err, probe.Close(), os.Remove(probe.Name())); err != nil {
		return 0, err
	}
	return info.Mode().Perm(), nil
}

// isHarmless is true of no error, and of those from a file system that has
// no modes or times to set.
func isHarmless(err error) bool {
	return err == nil || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrPermission)
}
