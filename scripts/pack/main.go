// Command pack writes a folder as a .tar.gz or a .zip, with the same bytes on every
// system: pack ARCHIVE FOLDER. All files are dated by SOURCE_DATE_EPOCH.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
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

// An adder starts a file in an archive.
type adder func(name string, mode fs.FileMode, size int, date time.Time) (io.Writer, error)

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
	return errors.Join(addAll(folder, date, func(name string, mode fs.FileMode, size int, date time.Time) (io.Writer, error) {
		return w, w.WriteHeader(&tar.Header{Name: name, Mode: int64(mode), Size: int64(size), ModTime: date})
	}), w.Close(), compressed.Close())
}

func packZip(dst io.Writer, folder string, date time.Time) error {
	w := zip.NewWriter(dst)
	return errors.Join(addAll(folder, date, func(name string, mode fs.FileMode, _ int, date time.Time) (io.Writer, error) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: date}
		header.SetMode(mode)
		return w.CreateHeader(header)
	}), w.Close())
}

// addAll goes through the files in the order of their names.
func addAll(folder string, date time.Time, add adder) error {
	return fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			return err
		}
		mode := fs.FileMode(0o644)
		if strings.TrimSuffix(name, ".exe") == "flexz" {
			mode = 0o755
		}
		w, err := add(path.Join(filepath.Base(folder), name), mode, len(data), date)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	})
}
