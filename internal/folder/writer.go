package folder

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"flexz/format/flz"
	"flexz/internal/arena"
	"flexz/internal/stream"
)

// ErrKind is the error of a socket, a device or a FIFO.
var ErrKind = errors.New("not a file, a folder or a link")

// A Writer adds members to an archive.
type Writer struct {
	out    countingWriter
	tar    *tar.Writer
	index  indexWriter
	owners map[Owner]Owner   // with their names, by their numbers
	linked map[FileID]string // the first name of each file that has several
	buffer []byte
}

type countingWriter struct {
	archive *flz.Writer
	written int64
	err     error
}

func (c *countingWriter) Write(p []byte) (n int, err error) {
	n, c.err = c.archive.Write(p)
	c.written += int64(n)
	return n, c.err
}

// NewWriter returns a writer to an archive that has no contents yet.
func NewWriter(archive *flz.Writer) *Writer {
	w := &Writer{index: indexWriter{last: beforeFirst}, owners: map[Owner]Owner{}, linked: map[FileID]string{}, buffer: make([]byte, 128<<10)}
	w.out.archive, w.tar = archive, tar.NewWriter(&w.out)
	return w
}

// Err returns the failure of the archive, after which nothing more can be added.
func (w *Writer) Err() error { return w.out.err }

// SizeInTar returns about how many bytes a file adds to the contents.
func SizeInTar(info fs.FileInfo) int64 {
	size := int64(recordSize)
	if info.ModTime().Nanosecond() != 0 { // which takes a pax header
		size += 2 * recordSize
	}
	if info.Mode().IsRegular() {
		size += padded(info.Size())
	}
	return size
}

// A Source reads the files that are added. Their names need be no fs.ValidPath.
type Source interface {
	Open(name string) (fs.File, error)
	ReadLink(name string) (string, error)
}

// Add adds the file at a path of src, whose info is that of a link itself, under a name
// with slashes. Unless Err is set, an error is only that file's, and others may follow it.
func (w *Writer) Add(name string, src Source, path string, info fs.FileInfo) (err error) {
	a := Attributes{Name: name}
	switch info.Mode().Type() {
	case 0:
		return w.addFile(name, src, path)
	case fs.ModeDir:
		a.Type, a.Name = tar.TypeDir, name+"/"
	case fs.ModeSymlink:
		a.Type = tar.TypeSymlink
		if a.Link, err = src.ReadLink(path); err != nil {
			return err
		}
	default:
		return ErrKind
	}
	return w.addWithoutData(a, info)
}

func (w *Writer) addWithoutData(a Attributes, info fs.FileInfo) error {
	m, err := w.writeHeader(a, info)
	if err == nil {
		w.index.add(m)
	}
	return err
}

func (w *Writer) writeHeader(a Attributes, info fs.FileInfo) (Member, error) {
	a.Mode, a.Modified = modeOf(info), time.Unix(info.ModTime().Unix(), int64(info.ModTime().Nanosecond()))
	if info.ModTime().IsZero() { // as in an embed.FS
		a.Modified = time.Unix(0, 0)
	}
	if numbers, ok := OwnerOf(info); ok {
		if a.Owner, ok = w.owners[numbers]; !ok {
			a.Owner = numbers.withNames()
			w.owners[numbers] = a.Owner
		}
	}
	m := Member{Attributes: a, Offset: padded(w.out.written)}
	err := w.tar.WriteHeader(a.header())
	m.DataOffset = w.out.written
	return m, err
}

// addFile reads the file's first bytes before it writes the header, so that most files
// that cannot be read get none.
func (w *Writer) addFile(name string, src Source, path string) error {
	file, err := src.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	} else if !info.Mode().IsRegular() {
		return errors.New("changed while it was being read, and is left out")
	}
	id, links := Identify(file, info)
	if first, ok := w.linked[id]; ok {
		return w.addWithoutData(Attributes{Name: name, Type: tar.TypeLink, Link: first}, info)
	}
	n, readErr := stream.Fill(file, w.buffer)
	if readErr != nil && !stream.Ended(readErr) {
		return readErr
	}
	a := Attributes{Name: name, Type: tar.TypeReg, Size: info.Size()}
	if readErr != nil { // all of it is there, whatever size it claims, as under /proc
		a.Size = int64(n)
	}
	m, err := w.writeHeader(a, info)
	if err != nil {
		return err
	}
	if links > 1 {
		w.linked[id] = name
	}
	m.checksum, err = w.writeData(file, a.Size, n, readErr)
	w.index.add(m)
	if now, _ := file.Stat(); err == nil && now != nil && (now.Size() != info.Size() || !now.ModTime().Equal(info.ModTime())) {
		err = errChanged
	}
	return cmp.Or(w.Err(), err)
}

var errChanged = errors.New("changed while it was being read, so its copy may be of no use")

// writeData writes just size bytes, whatever the file has. The first n are in the buffer, and came with err.
func (w *Writer) writeData(file io.Reader, size int64, n int, err error) (checksum uint32, _ error) {
	data := newSummer(w.tar)
	for w.Err() == nil {
		part := w.buffer[:min(int64(n), size)]
		_, _ = data.Write(part) // Err has any error
		if size -= int64(len(part)); len(part) < n {
			return data.sum(), errChanged
		} else if err != nil {
			break
		}
		n, err = stream.Fill(file, w.buffer)
	}
	if size == 0 {
		return data.sum(), nil
	} else if stream.Ended(err) {
		err = errors.New("shrank while it was being read")
	}
	err = fmt.Errorf("%w, so the last %d bytes of its copy are zeros", err, size)
	for ; size > 0 && w.Err() == nil; size -= int64(len(arena.Zeros)) {
		_, _ = data.Write(arena.Zeros[:min(size, int64(len(arena.Zeros)))])
	}
	return data.sum(), err
}

// Close ends the tar file, writes the index and closes the archive.
func (w *Writer) Close() error {
	if err := w.tar.Close(); err != nil {
		return err
	}
	if err := w.out.archive.StartIndex(); err != nil {
		return err
	}
	if err := w.index.writeTo(w.out.archive, w.out.written); err != nil {
		return err
	}
	return w.out.archive.Close()
}
