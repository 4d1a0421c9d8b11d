// Command pack writes a folder as a .tar.gz or a .zip, with the same bytes on every
// system: pack ARCHIVE FOLDER. All files are dated by SOURCE_DATE_EPOCH.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"log"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// A member is a file to be packed. For a symbolic link, data is that of its target.
type member struct {
	name, target string
	mode         fs.FileMode
	data         []byte
}

func main() {
	seconds, err := strconv.ParseInt(os.Getenv("SOURCE_DATE_EPOCH"), 10, 64)
	if err != nil || len(os.Args) != 3 {
		log.Fatal("usage: SOURCE_DATE_EPOCH=SECONDS pack ARCHIVE FOLDER")
	}
	pack := packTar
	if strings.HasSuffix(os.Args[1], ".zip") {
		pack = packZip
	}
	var archive bytes.Buffer
	if err = pack(&archive, os.Args[2], time.Unix(seconds, 0).UTC()); err == nil {
		err = os.WriteFile(os.Args[1], archive.Bytes(), 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func packTar(dst io.Writer, folder string, date time.Time) error {
	compressed, _ := gzip.NewWriterLevel(dst, gzip.BestCompression) // a valid level
	w := tar.NewWriter(compressed)
	return errors.Join(addAll(folder, func(m member) error {
		header := &tar.Header{Name: m.name, Mode: int64(m.mode), ModTime: date}
		if m.target != "" {
			header.Typeflag, header.Linkname, m.data = tar.TypeSymlink, m.target, nil
		}
		header.Size = int64(len(m.data))
		if err := w.WriteHeader(header); err != nil {
			return err
		}
		_, err := w.Write(m.data)
		return err
	}), w.Close(), compressed.Close())
}

// packZip packs a link as a copy, since Windows does not unpack links.
func packZip(dst io.Writer, folder string, date time.Time) error {
	w := zip.NewWriter(dst)
	return errors.Join(addAll(folder, func(m member) error {
		header := &zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: date}
		header.SetMode(m.mode)
		file, err := w.CreateHeader(header)
		if err != nil {
			return err
		}
		_, err = file.Write(m.data)
		return err
	}), w.Close())
}

// addAll goes through the files in the order of their names.
func addAll(folder string, add func(member) error) error {
	files := os.DirFS(folder)
	return fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		m := member{name: path.Join(filepath.Base(folder), name), mode: 0o644}
		if m.data, err = fs.ReadFile(files, name); err != nil {
			return err
		}
		if entry.Type() == fs.ModeSymlink {
			if m.target, err = fs.ReadLink(files, name); err != nil {
				return err
			}
		}
		if strings.TrimSuffix(cmp.Or(m.target, name), ".exe") == "flexz" {
			m.mode = 0o755
		}
		return add(m)
	})
}
