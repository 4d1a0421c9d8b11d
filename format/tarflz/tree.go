package tarflz

import (
	"archive/tar"
	"errors"
	"io"
	"io/fs"
	"iter"
	"maps"
	"path"
	"slices"
	"strings"

	"flexz/format/flz"
	"flexz/internal/folder"
	"flexz/internal/stream"
)

// A tree is the file system of an archive.
type tree struct {
	contents *flz.ReaderAt
	indexed  bool
	top      *node
}

// A node is a file, a folder or a symbolic link. A hard link has its target's Member.
type node struct {
	folder.Member
	parent   *node
	children map[string]*node
}

// impliedFolder stands for one that the archive has no member for.
var impliedFolder = folder.Member{Attributes: folder.Attributes{Type: tar.TypeDir, Mode: 0o755}}

// info describes n under a name, which may be that of a link to it.
func (n *node) info(name string) fs.FileInfo {
	a := n.Attributes
	a.Name = path.Base(name)
	return a.Info()
}

// parts yields those of a path that are not ".".
func parts(name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for part := range strings.SplitSeq(name, "/") {
			if part != "" && part != "." && !yield(part) {
				return
			}
		}
	}
}

// add lets a later member replace an earlier one, but nothing replace a folder.
func (t *tree) add(m folder.Member) {
	name := folder.Path(m.Name)
	if m.Type == tar.TypeLink {
		if target, _ := t.find(folder.Path(m.Link), false); target != nil && target.Type != tar.TypeDir {
			m = target.Member
		}
	}
	if !fs.ValidPath(name) || len(name) > folder.LongestPath || !slices.Contains([]byte{tar.TypeReg, tar.TypeDir, tar.TypeSymlink}, m.Type) {
		return
	}
	n := t.top
	for part := range parts(name) {
		if n.Type != tar.TypeDir {
			n.Member = impliedFolder
		}
		if n.children == nil {
			n.children = map[string]*node{}
		}
		if n.children[part] == nil {
			n.children[part] = &node{parent: n}
		}
		n = n.children[part]
	}
	if n.Type != tar.TypeDir || m.Type == tar.TypeDir {
		n.Member = m
	}
}

// find follows the links on the way to a name, and if follow is set, one that has the name itself.
func (t *tree) find(name string, follow bool) (*node, error) {
	const mostLinks = 40
	if !fs.ValidPath(name) {
		return nil, fs.ErrInvalid
	}
	n := t.top
	for rest, links := slices.Collect(parts(name)), 0; len(rest) > 0; {
		next := n.children[rest[0]]
		if rest[0] == ".." && n.Type == tar.TypeDir {
			next = n.parent
		}
		switch rest = rest[1:]; {
		case next == nil:
			return nil, fs.ErrNotExist
		case next.Type != tar.TypeSymlink || len(rest) == 0 && !follow:
			n = next
		case links == mostLinks:
			return nil, errors.New("too many symbolic links")
		case path.IsAbs(next.Link):
			return nil, fs.ErrNotExist
		default:
			rest, links = append(slices.Collect(parts(next.Link)), rest...), links+1
		}
	}
	return n, nil
}

func (t *tree) Open(name string) (fs.File, error) {
	n, err := t.find(name, true)
	if err == nil && n.Sparse {
		err = errors.ErrUnsupported
	} else if err == nil && t.indexed && n.Type == tar.TypeReg {
		err = n.CheckHeader(t.contents)
	}
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	} else if n.Type == tar.TypeDir {
		return &openFolder{opened{n, name}, slices.Sorted(maps.Keys(n.children))}, nil
	}
	f := &openFile{opened: opened{n, name}, SectionReader: io.NewSectionReader(t.contents, n.DataOffset, n.Size)}
	if t.indexed {
		f.verifier, f.verdict = n.Verifier(io.Discard)
	}
	return f, nil
}

func (t *tree) stat(op, name string, follow bool) (fs.FileInfo, error) {
	n, err := t.find(name, follow)
	if err != nil {
		return nil, &fs.PathError{Op: op, Path: name, Err: err}
	}
	return n.info(name), nil
}

// Stat, unlike Open, decodes nothing.
func (t *tree) Stat(name string) (fs.FileInfo, error) { return t.stat("stat", name, true) }

func (t *tree) Lstat(name string) (fs.FileInfo, error) { return t.stat("lstat", name, false) }

func (t *tree) ReadLink(name string) (string, error) {
	n, err := t.find(name, false)
	if err == nil && n.Type == tar.TypeSymlink {
		return n.Link, nil
	} else if err == nil {
		err = fs.ErrInvalid
	}
	return "", &fs.PathError{Op: "readlink", Path: name, Err: err}
}

type opened struct {
	node *node
	name string
}

func (o opened) Stat() (fs.FileInfo, error) { return o.node.info(o.name), nil }

func (opened) Close() error { return nil }

type openFolder struct {
	opened
	rest []string
}

func (f *openFolder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.name, Err: errors.New("is a folder")}
}

func (f *openFolder) ReadDir(count int) (entries []fs.DirEntry, err error) {
	if count > 0 && len(f.rest) == 0 {
		return nil, io.EOF
	}
	for ; len(f.rest) > 0 && (count <= 0 || len(entries) < count); f.rest = f.rest[1:] {
		entries = append(entries, fs.FileInfoToDirEntry(f.node.children[f.rest[0]].info(f.rest[0])))
	}
	return entries, nil
}

type openFile struct {
	opened
	*io.SectionReader
	// verifier, unless it is nil, has had the first verified bytes.
	verifier io.Writer
	verdict  func() error
	verified int64
}

func (f *openFile) Read(p []byte) (int, error) {
	at, _ := f.Seek(0, io.SeekCurrent) // which never fails
	n, err := f.SectionReader.Read(p)
	if f.verifier != nil && at == f.verified {
		_, _ = f.verifier.Write(p[:n])
		if f.verified += int64(n); f.verified == f.Size() && f.verdict() != nil {
			n, err = 0, f.verdict()
		}
	}
	if err != nil && !stream.Ended(err) {
		err = &fs.PathError{Op: "read", Path: f.name, Err: err}
	}
	return n, err
}
