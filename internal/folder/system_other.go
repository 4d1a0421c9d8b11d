//go:build !unix && !windows

package folder

import "io/fs"

// Identify cannot tell files apart here.
func Identify(fs.File, fs.FileInfo) (id FileID, links int) { return id, 0 }

// OwnerOf returns the numbers of a file's owner, if the system has such.
func OwnerOf(fs.FileInfo) (numbers Owner, ok bool) { return numbers, false }
