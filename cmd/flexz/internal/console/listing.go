package console

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// A listing gives the entries of a folder in the order of their names. If they do not
// fit its room, it reads the folder again for each part of them.
type listing struct {
	folder string
	parent *listing
	room   int64 // bytes, or 0 for any number

	entries []entry // the next one is last
	size    int64   // of entries, when they were read
	last    string  // the name that was given last
	whole   bool    // whether entries are all that is left
}

type entry struct {
	name string
	kind fs.FileMode
}

// size allows for the spare capacity of a slice.
func (e entry) size() int64 { return int64(len(e.name)) + 40 }

func (l *listing) pathOf(name string) string {
	const separator = string(os.PathSeparator)
	return strings.TrimSuffix(l.folder, separator) + separator + name
}

func (l *listing) next() (e entry, ok bool) {
	end := len(l.entries) - 1
	if end < 0 {
		return e, false
	}
	e, l.entries = l.entries[end], l.entries[:end]
	l.last = e.name
	return e, true
}

// read takes the first names after l.last. After an error, those that it got are the last.
func (l *listing) read() error {
	l.entries, l.size, l.whole = nil, 0, true
	folder, err := os.Open(l.pathOf("")) // whose separator refuses a FIFO that has taken the name
	if err != nil {
		return err
	}
	defer folder.Close()
	for tooLate := ""; err == nil; {
		var found []fs.DirEntry
		found, err = folder.ReadDir(256)
		for _, f := range found {
			if e := (entry{f.Name(), f.Type()}); e.name > l.last && (tooLate == "" || e.name < tooLate) {
				l.entries, l.size = append(l.entries, e), l.size+e.size()
			}
		}
		if l.room > 0 && l.size > l.room {
			tooLate = l.dropLatest()
		}
	}
	l.sort()
	l.evictParents()
	if errors.Is(err, io.EOF) {
		return nil
	}
	l.whole = true
	return err
}

func (l *listing) sort() {
	slices.SortFunc(l.entries, func(a, b entry) int { return strings.Compare(b.name, a.name) })
}

// dropLatest frees a third of the room, and returns the first name that is left out.
func (l *listing) dropLatest() (name string) {
	l.sort()
	n := 0
	for ; l.size > l.room*2/3 && n < len(l.entries)-1; n++ {
		name, l.size, l.whole = l.entries[n].name, l.size-l.entries[n].size(), false
	}
	l.entries = slices.Delete(l.entries, 0, n)
	return name
}

// evictParents keeps the listings on the way to l within one and a half rooms in all, so
// that a small folder does not cost its large parent another reading.
func (l *listing) evictParents() {
	held := l.size
	for p := l.parent; p != nil && l.room > 0; p = p.parent {
		if held += p.size; held > l.room*3/2 {
			p.whole = p.whole && len(p.entries) == 0
			p.entries, p.size = nil, 0
		}
	}
}
