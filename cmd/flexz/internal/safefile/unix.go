//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/pkg/xattr"
	"golang.org/x/sys/unix"
)

// OtherLinks returns how many more names the file at path has, or 0 if it cannot tell.
func OtherLinks(path string) int {
	var stat unix.Stat_t
	if unix.Lstat(path, &stat) != nil {
		return 0
	}
	return int(stat.Nlink) - 1
}

// Number returns what all the names of a file share, or 0 if it cannot tell.
func Number(path string) uint64 {
	var stat unix.Stat_t
	_ = unix.Stat(path, &stat)
	return stat.Ino
}

// setTime does without os.Chtimes, which knows only the years 1678 to 2262.
func setTime(path string, like fs.FileInfo) error {
	modified, err := unix.TimeToTimespec(like.ModTime())
	if err != nil {
		return err
	}
	return unix.UtimesNano(path, []unix.Timespec{unix.NsecToTimespec(time.Now().UnixNano()), modified})
}

func isAppending(file *os.File) bool {
	flags, err := unix.FcntlInt(file.Fd(), unix.F_GETFL, 0)
	return err != nil || flags&unix.O_APPEND != 0
}

// allowHoles has nothing to do where any file may have them.
func allowHoles(*os.File) {}

const (
	posixList        = "system.posix_acl_access"
	posixDefaultList = "system.posix_acl_default"
	capabilities     = "security.capability"

	foldersAbove = "access for other users, as the input lies below a private folder"
)

// access is a file's extended attributes, among which are its access lists.
type access struct {
	attributes []attribute
	unknown    bool // if they could not be listed
}

var unknownAccess = access{unknown: true}

type attribute struct {
	name  string
	value []byte
	err   error
}

func (a attribute) isList() bool { return strings.HasPrefix(a.name, "system.") }

func accessOf(file *os.File) access {
	names, err := xattr.FList(file)
	return readAccess(names, err, func(name string) ([]byte, error) { return xattr.FGet(file, name) })
}

// readAccess takes the result of listing the attributes.
func readAccess(names []string, err error, get func(name string) ([]byte, error)) (a access) {
	a.unknown = err != nil && !errors.Is(err, errors.ErrUnsupported)
	for _, name := range names {
		if name != "security.ima" && name != "security.evm" { // which vouch for other contents
			value, err := get(name)
			a.attributes = append(a.attributes, attribute{name, value, err})
		}
	}
	return a
}

// grant gives file the owner, group and extended attributes as far as it may, and
// returns the mode that then lets in nobody who was kept out.
func (a *Attributes) grant(file *os.File) (mode fs.FileMode, dropped []string) {
	mode = a.info.Mode().Perm()
	stat, ok := a.info.Sys().(*syscall.Stat_t)
	// The folders above an exposed original may have kept its owner out too.
	sameOwner := ok && !a.Exposed && file.Chown(int(stat.Uid), int(stat.Gid)) == nil
	sameGroup := sameOwner || ok && file.Chown(-1, int(stat.Gid)) == nil

	// A list that the folder passes down would come alive with the mode.
	err := xattr.FRemove(file, posixList)
	private := a.access.unknown || !IsHarmless(err) && !errors.Is(err, xattr.ENOATTR)
	switch {
	case a.access.unknown:
		dropped = []string{"the extended attributes, which could not be listed, and so any access but the owner's"}
	case private:
		dropped = []string{accessList}
	case a.Exposed && mode&0o077 != 0:
		dropped, private = []string{foldersAbove}, true
	}
	for _, lists := range []bool{false, true} { // a list may take away the right to write
		for _, at := range a.access.attributes {
			if at.isList() != lists || lists && a.Exposed || at.name == capabilities && !a.Privileged {
				continue
			}
			if at.err != nil || lists && !sameGroup || xattr.FSet(file, at.name, at.value) != nil {
				dropped, private = append(dropped, at.name), private || lists
			}
		}
	}
	owner, group, others := mode>>6, mode>>3&7, mode&7
	switch {
	case private:
		return owner << 6, dropped
	case sameOwner && a.Privileged:
		return mode | a.info.Mode()&(fs.ModeSetuid|fs.ModeSetgid|fs.ModeSticky), dropped
	case !sameGroup:
		group, others = group&others, group&others
	}
	if !sameOwner { // the old owner is now one of the rest
		group, others = group&owner, others&owner
	}
	return owner<<6 | group<<3 | others, dropped
}
