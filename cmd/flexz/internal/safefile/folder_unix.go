//go:build unix

package safefile

import (
	"encoding/binary"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"github.com/pkg/xattr"
)

// umask can be read only by setting it, so that is done before any file is made.
var umask = func() fs.FileMode {
	mask := syscall.Umask(0)
	syscall.Umask(mask)
	return fs.FileMode(mask)
}()

// MakeFolder makes a folder with the owner, group, access lists and mode of original,
// less the umask, and returns what it could not be given. Its owner may always fill it.
func MakeFolder(path, original string) (dropped []string, err error) {
	if err := os.Mkdir(path, 0o700); err != nil {
		return nil, err
	}
	folder, err := os.OpenFile(path, os.O_RDONLY|syscall.O_DIRECTORY|syscall.O_NOFOLLOW, 0)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	_ = xattr.FRemove(folder, posixDefaultList) // if it stays, grant still clears it from each output
	var mode fs.FileMode
	switch info, err := os.Stat(original); {
	case err != nil:
		dropped = []string{"the mode"}
	case Exposes(original, path): // it stays ours, as its owner too may have been kept out
		if info.Mode()&0o077 != 0 {
			dropped = []string{foldersAbove}
		}
	default:
		mode, dropped = (&Attributes{info: info, access: listsAt(original)}).grant(folder)
		mode |= info.Mode() & (fs.ModeSetgid | fs.ModeSticky)
	}
	// With no rights for the group, Linux ignores a list, and so the users that it keeps out.
	mode &^= umask
	if _, err := xattr.FGet(folder, posixList); err == nil && mode&0o070 == 0 {
		mode &^= 0o007
	}
	if err := folder.Chmod(mode | 0o700); !IsHarmless(err) {
		return nil, err
	}
	return dropped, nil
}

// listsAt reads the access lists of a folder, which need not be readable itself.
func listsAt(folder string) access {
	names, err := xattr.List(folder)
	names = slices.DeleteFunc(names, func(name string) bool { return !attribute{name: name}.isList() })
	return readAccess(names, err, func(name string) ([]byte, error) { return xattr.Get(folder, name) })
}

// Exposes reports whether the folders above original may keep out somebody whom those
// above output let through. Those above both do not count. Both must exist.
func Exposes(original, output string) bool {
	var above []fs.FileInfo
	var gates []searchers
	for folder, info := range Ancestors(original) {
		above, gates = append(above, info), append(gates, searchersOf(folder, info))
	}
	for folder, info := range Ancestors(output) {
		if common := slices.IndexFunc(above, func(other fs.FileInfo) bool { return os.SameFile(info, other) }); common >= 0 {
			gates = gates[:common]
			break
		}
		passing := searchersOf(folder, info)
		for i, gate := range gates {
			gates[i].admitsAll = gate.admitsAll || passing.areAmong(gate)
		}
	}
	return slices.ContainsFunc(gates, func(gate searchers) bool { return !gate.admitsAll })
}

// searchers are those who may go through a folder.
type searchers struct {
	owner, group uint32
	mode         fs.FileMode // the search bits of the group and of others
	lists        string      // without what the mode says too
	unknown      bool
	admitsAll    bool // of those who matter: everyone, or all who can reach an output
}

func searchersOf(folder string, info fs.FileInfo) searchers {
	const groupAndOthers = 0o011
	stat, lists := info.Sys().(*syscall.Stat_t), listsAt(folder)
	s := searchers{owner: stat.Uid, group: stat.Gid, mode: info.Mode() & groupAndOthers, unknown: lists.unknown}
	barsSome := false
	for _, list := range lists.attributes {
		s.unknown = s.unknown || list.err != nil
		switch {
		case list.name == posixList && len(list.value)%8 == 4: // a version, then a tag, rights and an ID each
			const namedUser, owningGroup, namedGroup = 2, 4, 8
			for entry := range slices.Chunk(list.value[4:], 8) {
				if tag := binary.LittleEndian.Uint16(entry); tag == namedUser || tag == owningGroup || tag == namedGroup {
					s.lists, barsSome = s.lists+string(entry), barsSome || entry[2]&1 == 0
				}
			}
		case list.name != posixDefaultList:
			s.lists += string(list.value)
		}
	}
	s.admitsAll = s.mode == groupAndOthers && !barsSome && !s.unknown
	return s
}

// areAmong is true only if all of s are in other too, or are this user or root.
func (s searchers) areAmong(other searchers) bool {
	if s.owner != other.owner && s.owner != 0 && s.owner != uint32(os.Geteuid()) {
		return false
	}
	return s.mode == 0 || s.mode&^other.mode == 0 && s.group == other.group && s.lists == other.lists && !s.unknown && !other.unknown
}
