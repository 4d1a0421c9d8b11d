package archivecmd

import (
	"cmp"
	"encoding/binary"
	"hash/maphash"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"flexz/cmd/flexz/internal/safefile"
)

// A fileSet knows its files by any name, and holds any number of them in fixed memory.
// It is a hash table whose chains of paths lie in a log. The zero value is empty.
type fileSet struct {
	mutex  sync.Mutex
	chains *[1 << 16]int64 // where the latest link of each ends in the log, or 0
	log    spillingLog
}

// A chainLink stands for the path at [PathStart, PathEnd) of the log.
type chainLink struct {
	Key                          uint64
	Previous, PathStart, PathEnd int64
}

var keySeed = maphash.MakeSeed()

// workingFolder has no link in it. Without one, relative paths stay as they are.
var workingFolder = sync.OnceValue(func() string {
	folder, _ := os.Getwd()
	folder, _ = filepath.EvalSymlinks(folder)
	return folder
})

func absolute(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(workingFolder(), path)
}

// withoutLinks returns path with its symbolic links resolved, or as it is if that fails.
func withoutLinks(path string) string {
	resolved, _ := filepath.EvalSymlinks(path)
	return cmp.Or(resolved, path)
}

// keysOf takes a path without links. The file's number finds it by any name, and the path
// finds it where numbers do not last, as on FAT.
func keysOf(path string) [2]uint64 {
	number := safefile.Number(path)
	return [2]uint64{maphash.Comparable(keySeed, number), maphash.String(keySeed, strings.ToLower(absolute(path)))}
}

// add takes the file that path leads to, if there is one.
func (s *fileSet) add(path string) {
	path = withoutLinks(path)
	keys := keysOf(path)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.chains == nil {
		s.chains = new([1 << 16]int64)
	}
	start, end := s.log.size(), s.log.append([]byte(path))
	for _, key := range keys {
		chain := &s.chains[uint16(key)]
		link, _ := binary.Append(nil, binary.LittleEndian, chainLink{key, *chain, start, end}) // its size is fixed
		*chain = s.log.append(link)
	}
}

// has reports whether the file with that info, to which path leads, is in the set.
func (s *fileSet) has(path string, info fs.FileInfo) (bool, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.chains == nil {
		return false, nil
	}
	var link chainLink
	for _, key := range keysOf(withoutLinks(path)) {
		for end := s.chains[uint16(key)]; end > 0; end = link.Previous {
			record, err := s.log.read(end-int64(binary.Size(link)), end)
			if err != nil {
				return false, err
			}
			if _, _ = binary.Decode(record, binary.LittleEndian, &link); link.Key != key {
				continue
			}
			if record, err = s.log.read(link.PathStart, link.PathEnd); err != nil {
				return false, err
			}
			if member, _ := os.Stat(string(record)); os.SameFile(member, info) { // nil is the same as no file
				return true, nil
			}
		}
	}
	return false, nil
}

// A spillingLog moves its bytes to a temporary file once they are many. If it cannot,
// they stay in memory.
type spillingLog struct {
	file    *safefile.File
	spilled int64
	tail    []byte
	failed  bool
}

func (l *spillingLog) size() int64 { return l.spilled + int64(len(l.tail)) }

// append returns where the record ends.
func (l *spillingLog) append(record []byte) int64 {
	const longestTail = 512 << 10
	if l.tail = append(l.tail, record...); len(l.tail) > longestTail && !l.failed {
		l.failed = l.spill() != nil
	}
	return l.size()
}

func (l *spillingLog) spill() (err error) {
	if l.file == nil {
		if l.file, err = safefile.Create(filepath.Join(os.TempDir(), "flexz")); err != nil {
			return err
		}
	}
	if _, err = l.file.Write(l.tail); err == nil {
		l.spilled, l.tail = l.size(), l.tail[:0]
	}
	return err
}

// read returns one record.
func (l *spillingLog) read(start, end int64) ([]byte, error) {
	if start >= l.spilled {
		return l.tail[start-l.spilled : end-l.spilled], nil
	}
	record := make([]byte, end-start)
	_, err := l.file.ReadAt(record, start)
	return record, err
}

func (l *spillingLog) discard() {
	if l.file != nil {
		l.file.Discard()
	}
}
