//go:build windows

package unpack

import (
	"archive/tar"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"flexz/internal/folder"
)

// hasModes is false since a folder's access list, which it inherits, decides.
const hasModes = false

// isReserved reports whether a part of a name means something else here: a device, a drive, a
// stream or a separator. Windows would also drop its last dots and spaces.
func isReserved(part string) bool {
	stem, _, _ := strings.Cut(part, ".") // nul.txt is a device up to Windows 10
	return strings.ContainsAny(part, `\:*?"<>|`) || strings.ContainsFunc(part, func(r rune) bool { return r < ' ' }) ||
		strings.TrimRight(part, ". ") != part || stem != "" && !filepath.IsLocal(stem)
}

func identify(p place, info fs.FileInfo) (id folder.FileID) {
	if info.Mode()&fs.ModeSymlink != 0 {
		return id
	}
	if file, err := p.Open(p.name); err == nil {
		defer file.Close()
		id, _ = folder.Identify(file, info)
	}
	return id
}

func umask() int64 { return 0 }

// setTime leaves a link's as it is, since Chtimes would follow it.
func (f *openFolder) setTime(name string, a folder.Attributes) error {
	if a.Type == tar.TypeSymlink {
		return nil
	}
	return f.Chtimes(name, time.Time{}, a.Modified)
}

// syncFolder has nothing to do, as safefile.SyncFolder explains.
func syncFolder(*os.File) error { return nil }
