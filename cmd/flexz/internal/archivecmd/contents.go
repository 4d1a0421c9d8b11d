package archivecmd

import (
	"archive/tar"
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"time"
	"unicode/utf8"

	"flexz/cmd/flexz/internal/console"
	"flexz/internal/display"
	"flexz/internal/folder"
)

// listContents prints the members for --contents. It opens the base only if the archive must be read through.
func listContents(s *settings, name string, patterns []string) error {
	v, err := newVisit(*s, name, patterns)
	if err != nil {
		return err
	}
	defer v.in.Close()
	archive, ok := v.indexed()
	entries := archive.List
	if !ok {
		if err := s.openBase(); err != nil {
			return err
		}
		v.settings, entries = *s, v.readThrough(folder.Scan)
	}
	out, before := bufio.NewWriterSize(os.Stdout, 64<<10), "[\n"
	for e, fault := range entries {
		if err = fault; err != nil {
			break
		}
		line := out.AvailableBuffer()
		switch {
		case !v.wanted.has(e.Member):
			continue
		case s.json:
			line, before = appendJSON(append(line, before...), e.Member), ",\n"
		case s.verbose:
			line = appendLong(line, e.Member)
		default:
			line = append(append(line, display.Name(e.Name)...), '\n')
		}
		if _, err := out.Write(line); err != nil {
			break // Flush tells it
		}
	}
	if s.json && before == "[\n" {
		_, _ = out.WriteString("[]\n")
	} else if s.json {
		_, _ = out.WriteString("\n]\n")
	}
	if err := out.Flush(); err != nil {
		return console.About(console.StdoutName, err)
	}
	return v.end(err)
}

// A memberKind is how a type of member is shown: by a letter as in ls -l, and by a word in JSON.
type memberKind struct {
	letter byte
	word   string
}

var memberKinds = [256]memberKind{
	tar.TypeReg: {'-', "file"}, tar.TypeDir: {'d', "folder"}, tar.TypeSymlink: {'l', "symlink"}, tar.TypeLink: {'h', "hardlink"},
	tar.TypeChar: {'c', "device"}, tar.TypeBlock: {'b', "device"}, tar.TypeFifo: {'p', "fifo"},
}

func kindOf(m folder.Member) memberKind { return cmp.Or(memberKinds[m.Type], memberKind{'?', "other"}) }

// appendLong appends a line as of ls -l.
func appendLong(line []byte, m folder.Member) []byte {
	mode := []byte("-rwxrwxrwx")
	for i := range 9 {
		if m.Mode>>i&1 == 0 {
			mode[9-i] = '-'
		}
	}
	for i, special := range [...]string{"Tt", "Ss", "Ss"} { // sticky, setgid and setuid
		if m.Mode>>(9+i)&1 != 0 {
			mode[9-3*i] = special[m.Mode>>(3*i)&1]
		}
	}
	mode[0] = kindOf(m).letter
	user, group := display.Name(cmp.Or(m.User, strconv.Itoa(m.UID))), display.Name(cmp.Or(m.Group, strconv.Itoa(m.GID)))
	line = fmt.Appendf(line, "%s %-8s %-8s %11d ", mode, user, group, m.Size)
	line = append(append(m.Modified.AppendFormat(line, "2006-01-02 15:04"), ' '), display.Name(m.Name)...)
	switch m.Type {
	case tar.TypeSymlink:
		line = append(append(line, " -> "...), display.Name(m.Link)...)
	case tar.TypeLink:
		line = append(append(line, " link to "...), display.Name(m.Link)...)
	}
	return append(line, '\n')
}

// appendJSON gives a name that is not UTF-8 in base64 too, as JSON's strings cannot hold it.
func appendJSON(line []byte, m folder.Member) []byte {
	unlessUTF8 := func(name string) []byte {
		if utf8.ValidString(name) {
			return nil
		}
		return []byte(name)
	}
	object, _ := json.Marshal(struct { // which takes any strings and numbers
		Name      string `json:"name"`
		NameBytes []byte `json:"nameBytes,omitempty"`
		Type      string `json:"type"`
		Size      int64  `json:"size"`
		Mode      string `json:"mode"`
		Modified  string `json:"modified"`
		UID       int    `json:"uid"`
		GID       int    `json:"gid"`
		User      string `json:"user"`
		Group     string `json:"group"`
		Link      string `json:"link,omitempty"`
		LinkBytes []byte `json:"linkBytes,omitempty"`
	}{
		m.Name, unlessUTF8(m.Name), kindOf(m).word, m.Size, fmt.Sprintf("%04o", m.Mode&0o7777), m.Modified.UTC().Format(time.RFC3339Nano),
		m.UID, m.GID, m.User, m.Group, m.Link, unlessUTF8(m.Link),
	})
	for _, r := range string(object) { // of the control characters, package json leaves these
		if 0x7F <= r && r <= 0x9F {
			line = fmt.Appendf(line, `\u%04x`, r)
		} else {
			line = utf8.AppendRune(line, r)
		}
	}
	return line
}
