//go:build !unix

package safefile

import (
	"io/fs"
	"os"
)

func newFileMode() fs.FileMode { return 0o666 }

func copyOwner(_ *os.File, like fs.FileInfo) fs.FileMode { return like.Mode().Perm() }

func syncFolder(string) error { return nil }
