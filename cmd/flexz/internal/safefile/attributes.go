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

func (a *Attributes) applyTo(file *os.File) (dropped []string, err error) {
	mode := newFileMode()
	if a != nil {
		mode, dropped = a.grant(file)
		if err := os.Chtimes(file.Name(), time.Time{}, a.info.ModTime()); !isHarmless(err) {
			return nil, err
		}
	}
	if err := file.Chmod(mode); !isHarmless(err) {
		return nil, err
	}
	return dropped, nil
}

// isHarmless is true of no error, and of those from a file system that has
// no modes or times to set.
func isHarmless(err error) bool {
	return err == nil || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrPermission)
}
