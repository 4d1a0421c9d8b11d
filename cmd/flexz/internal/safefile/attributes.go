package safefile

import (
	"errors"
	"io/fs"
	"os"
	"time"
)

// These name what was not carried over, beside the names of extended attributes.
const (
	accessList       = "the access list"
	modificationTime = "the modification time"
)

// Attributes are what a file inherits from another: the owner, the mode, the
// modification time, the access list and the extended attributes.
type Attributes struct {
	// Privileged keeps setuid bits and the like. They suit only a file that takes
	// the other's place.
	Privileged bool
	// Exposed leaves the file to its owner alone. It is for where Exposes is true.
	Exposed bool

	info   fs.FileInfo
	access access
}

// AttributesOf reads the attributes of an open file, whose information is given.
func AttributesOf(file *os.File, info fs.FileInfo) *Attributes {
	return &Attributes{info: info, access: accessOf(file)}
}

// inheritTime gives the file the modification time of like, unless that is nil. A file
// system puts the nearest time that it has in place of one that is out of its range.
func (f *File) inheritTime(like *Attributes) (dropped []string, err error) {
	if like == nil {
		return nil, nil
	}
	const coarsestStep = 2 * time.Second // FAT's
	if err := setTime(f.Name(), like.info); !IsHarmless(err) {
		return nil, err
	} else if err != nil {
		return nil, nil
	}
	info, err := os.Stat(f.Name())
	if err == nil && info.ModTime().Sub(like.info.ModTime()).Abs() > coarsestStep {
		dropped = []string{modificationTime}
	}
	return dropped, err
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

// newFileAttributes makes an empty file beside f to see what access it gets. That is
// up to the folder's access list, and to the umask only if there is none.
func (f *File) newFileAttributes() (*Attributes, error) {
	unfinished.RLock()
	defer unfinished.RUnlock()
	probe, err := os.OpenFile(f.Name()+probeSuffix, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	info, err := probe.Stat()
	attributes := AttributesOf(probe, info)
	return attributes, errors.Join(err, probe.Close(), Remove(probe.Name()))
}

// IsHarmless is true of no error, and of those from a file system that has
// no modes or times to set.
func IsHarmless(err error) bool {
	return err == nil || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrPermission)
}
