// Package folder writes and reads archives of folders, for package tarflz and for the command.
//
// The contents of such an archive are a plain pax tar file. Its index, which docs/index.md
// specifies, lists the members with their places and checksums. Nothing here trusts a
// name: whoever makes files of the members must check them.
package folder

import (
	"archive/tar"
	"io"
	"io/fs"
	"strings"
	"time"
	"unicode/utf8"

	"flexz/internal/xxh64"
)

// A tar file is laid out in records of this size.
const recordSize = 512

// LongestPath is the most bytes in a Path that is made a file of. It is Linux's limit, and bounds what a
// name's folders can cost.
const LongestPath = 4096

func padded(size int64) int64 { return (size + recordSize - 1) &^ (recordSize - 1) }

// Attributes are what a member's tar header says.
type Attributes struct {
	Name string
	// Type is one of package tar's. Every kind of regular file is tar.TypeReg.
	Type byte
	// Link is the target of a symbolic link, or the Name of the member of a hard link.
	Link       string
	Mode, Size int64
	Modified   time.Time
	Owner
}

// An Owner is a user and a group. The names may be empty.
type Owner struct {
	UID, GID    int
	User, Group string
}

// A Member is a file, a folder or a link, and its place in the tar file.
type Member struct {
	Attributes
	// Its headers start at Offset, and its Size bytes at DataOffset.
	Offset, DataOffset int64
	// Sparse is set if those bytes do not lie there as they are, since their holes are left out.
	Sparse   bool
	checksum uint32 // if it is from an index
}

// End returns the offset after the member's bytes.
func (m Member) End() int64 { return m.DataOffset + m.Size }

func attributesOf(h *tar.Header) Attributes {
	a := Attributes{h.Name, h.Typeflag, h.Linkname, h.Mode, h.Size, time.Unix(h.ModTime.Unix(), int64(h.ModTime.Nanosecond())), Owner{h.Uid, h.Gid, h.Uname, h.Gname}}
	switch a.Type {
	case tar.TypeReg, tar.TypeCont, tar.TypeGNUSparse:
		a.Type = tar.TypeReg
	case gnuDumpDir:
		a.Type, a.Size = tar.TypeDir, 0
	default:
		a.Size = 0
	}
	return a
}

// gnuDumpDir is a folder in an incremental archive of GNU tar.
const gnuDumpDir = 'D'

func (a Attributes) header() *tar.Header {
	h := &tar.Header{
		Format: tar.FormatPAX, Name: a.Name, Typeflag: a.Type, Linkname: a.Link, Mode: a.Mode, Size: a.Size,
		ModTime: a.Modified, Uid: a.UID, Gid: a.GID, Uname: a.User, Gname: a.Group,
	}
	for _, name := range [...]string{a.Name, a.Link, a.User, a.Group} {
		if !utf8.ValidString(name) {
			h.PAXRecords = map[string]string{"hdrcharset": "BINARY"}
		}
	}
	return h
}

// Info describes the member as a file.
func (a Attributes) Info() fs.FileInfo { return a.header().FileInfo() }

// Path returns a name without the parts that say nothing: "./a//b/" and "/a/b" are both "a/b", and
// "./" is ".". Any ".." stays.
func Path(name string) string {
	name = strings.Trim(name, "/")
	if name != "" && name[0] != '.' && !strings.Contains(name, "//") && !strings.Contains(name, "/.") {
		return name
	}
	var parts []string
	for part := range strings.SplitSeq(name, "/") {
		if part != "" && part != "." {
			parts = append(parts, part)
		}
	}
	if parts == nil {
		return "."
	}
	return strings.Join(parts, "/")
}

// A summer passes a member's bytes on, and takes their checksum. That is no CRC, so that it
// catches the false repairs that a block's checksums let through.
type summer struct {
	dst    io.Writer
	digest xxh64.Digest
}

func newSummer(dst io.Writer) *summer { return &summer{dst, xxh64.New()} }

func (s *summer) Write(p []byte) (int, error) {
	_, _ = s.digest.Write(p) // which never fails
	return s.dst.Write(p)
}

func (s *summer) sum() uint32 { return uint32(s.digest.Sum64()) }
