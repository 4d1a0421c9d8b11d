package folder

import (
	"io/fs"
	"os/user"
	"runtime"
	"strconv"
)

// A FileID is what all the names of a file share. The zero value is no file's.
type FileID struct{ device, number uint64 }

// modeOf returns the bits of a tar header.
func modeOf(info fs.FileInfo) int64 {
	mode := int64(info.Mode().Perm())
	if runtime.GOOS == "windows" { // whose modes do not say who may write
		mode &^= 0o022
	}
	for i, flag := range [...]fs.FileMode{fs.ModeSticky, fs.ModeSetgid, fs.ModeSetuid} {
		if info.Mode()&flag != 0 {
			mode |= 0o1000 << i
		}
	}
	return mode
}

func (o Owner) withNames() Owner {
	if u, err := user.LookupId(strconv.Itoa(o.UID)); err == nil {
		o.User = u.Username
	}
	if g, err := user.LookupGroupId(strconv.Itoa(o.GID)); err == nil {
		o.Group = g.Name
	}
	return o
}

// Local returns o with the numbers that its names have on this machine, if it knows them.
func (o Owner) Local() Owner {
	if u, err := user.Lookup(o.User); err == nil {
		o.UID, _ = strconv.Atoi(u.Uid)
	}
	if g, err := user.LookupGroup(o.Group); err == nil {
		o.GID, _ = strconv.Atoi(g.Gid)
	}
	return o
}
