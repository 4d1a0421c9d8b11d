//go:build !unix && !windows

package folder

import "io/fs"

// Identify cannot tell files apart here.
func Identify(fs.File, fs.FileInfo) (id FileID, links int) { return id, 0 }

func ownerOf(fs.FileInfo) (numbers Owner, ok bool) { return numbers, false }
