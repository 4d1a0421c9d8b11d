// Package tarflz archives a file system as a .tar.flz, and opens one as a file system.
//
// The contents are a plain pax tar file, which flz.Reader and archive/tar read too. Beside them the
// archive has an index, so that its files are listed without decoding any, and each can be read alone.
package tarflz

import (
	"errors"
	"io"
	"io/fs"

	"flexz/format/flz"
	"flexz/internal/folder"
)

// Write writes an archive of the files, folders and links in fsys to dst. It leaves out other
// kinds of file, and stops at the first error, such as a name that is no fs.ValidPath.
// The same files give the same archive.
func Write(dst io.Writer, fsys fs.FS, options flz.Options) error {
	archive, err := flz.NewWriter(dst, options)
	if err != nil {
		return err
	}
	w := folder.NewWriter(archive)
	err = fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			err = w.Add(name, source{fsys}, name, info)
		}
		if _, named := errors.AsType[*fs.PathError](err); err == nil || named || w.Err() != nil {
			return err
		} else if errors.Is(err, folder.ErrKind) {
			return nil
		}
		return &fs.PathError{Op: "add", Path: name, Err: err}
	})
	if err != nil {
		return err
	}
	return w.Close()
}

type source struct{ fs.FS }

func (s source) ReadLink(name string) (string, error) { return fs.ReadLink(s.FS, name) }

// Open returns the files in the size bytes of src. It reads the index, or if there is none, all of
// the contents. Of the options only Threads, MemoryLimit and the base matter.
//
// The result is also an fs.ReadLinkFS, and its files are io.Seekers and io.ReaderAts. It is safe
// for concurrent use. A symbolic link that leads out of the archive leads nowhere. Members
// whose names are no fs.ValidPath, or over 4,096 bytes long, are left out, and
// without an index, sparse files cannot be opened.
// A file that is read from start to end is held to its checksum.
func Open(src io.ReaderAt, size int64, options flz.Options) (fs.FS, error) {
	contents, err := flz.NewReaderAt(src, size, options)
	if err != nil {
		return nil, err
	}
	archive := folder.Archive{Src: src, Size: size, Options: options}
	t := &tree{contents: contents, indexed: archive.HasIndex(), top: &node{Member: impliedFolder}}
	members := archive.List
	if !t.indexed {
		r, err := flz.NewReader(io.NewSectionReader(src, 0, size), options)
		if err != nil {
			return nil, err
		}
		defer r.Close()
		members = folder.Scan(r)
	}
	for e, err := range members {
		if err != nil {
			return nil, err
		}
		t.add(e.Member)
	}
	return t, nil
}
