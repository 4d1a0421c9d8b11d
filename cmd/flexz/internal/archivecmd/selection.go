package archivecmd

import (
	"bufio"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"flexz/cmd/flexz/internal/console"
	"flexz/internal/folder"
	"flexz/internal/stream"
)

// This file picks the files that a run takes: by lists of names, and by patterns.

// A nameList is a file of --files or --files0, and the byte that ends each name in it.
type nameList struct {
	file string
	end  byte
}

type listFlag struct {
	lists *[]nameList
	end   byte
}

func (l *listFlag) Set(file string) error {
	*l.lists = append(*l.lists, nameList{file, l.end})
	return nil
}

func (*listFlag) String() string { return "" }

func (*listFlag) Type() string { return "stringArray" }

// readLists returns the names in the lists, which follow those of the command line.
func (f *flags) readLists(args []string) (names []string, err error) {
	takesArchive := f.add || f.extract || f.contents
	for _, list := range f.lists {
		switch {
		case takesArchive && len(args) == 0:
			return nil, errors.New("the archive's name goes on the command line, not in a list")
		case list.file == console.Stdio && (slices.Contains(f.plain.baseNames, list.file) || !f.add && slices.Contains(args, list.file)):
			return nil, errors.New("standard input cannot be both a list of names and an input")
		}
		if names, err = list.appendNames(names); err != nil {
			return nil, console.About(list.file, err)
		}
	}
	if takesArchive && len(f.lists) > 0 && len(names)+len(args) == 1 { // or -x would take everything
		return nil, console.About(f.lists[0].file, errors.New("has no names"))
	}
	return names, nil
}

func (l nameList) appendNames(names []string) ([]string, error) {
	in, err := console.OpenInput(l.file, false, true)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	for src := bufio.NewReader(in.File); err == nil; {
		var name string
		name, err = src.ReadString(l.end)
		name = strings.TrimSuffix(name, string(l.end))
		if runtime.GOOS == "windows" {
			name = strings.TrimSuffix(strings.TrimPrefix(name, "\uFEFF"), "\r")
		}
		switch {
		case strings.Contains(name, "\x00"):
			return nil, errors.New("has a zero byte; use --files0 for names that end in one")
		case name == console.Stdio:
			names = append(names, "."+separator+name)
		case name != "":
			names = append(names, name)
		}
	}
	if stream.Ended(err) {
		return names, nil
	}
	return nil, err
}

// matches takes a name as it is, too, so that one with brackets needs no escapes.
func matches(pattern, name string) bool {
	matched, _ := path.Match(console.FoldCase(pattern), console.FoldCase(name)) // a malformed one matches only itself
	return matched || pattern == name
}

// An exclusion is what --exclude and --exclude-compressed leave out.
type exclusion struct {
	patterns   []string
	compressed bool
}

// compressedSuffixes end the names of archives, and of media and documents that are compressed by nature.
var compressedSuffixes = strings.Fields(`.7z .aac .apk .avi .avif .br .bz2 .bz3 .cab .deb .docx .epub .flac .flv .flz .gif .gz .heic .jar .jpeg
	.jpg .jxl .lz .lz4 .lzma .lzo .m4a .m4v .mkv .mov .mp3 .mp4 .mpeg .mpg .odp .ods .odt .ogg .ogv .opus .png .pptx .rar .rpm .tbz .tbz2 .tflz .tgz
	.tlz .txz .tzst .webm .webp .whl .wma .wmv .woff .woff2 .xlsx .xz .z .zip .zpaq .zst`)

func (x exclusion) check() error {
	for _, pattern := range x.patterns {
		if _, err := path.Match(filepath.ToSlash(pattern), ""); err != nil || pattern == "" {
			return fmt.Errorf("--exclude takes a pattern such as '*.o', not %q", pattern)
		}
	}
	return nil
}

// has reports whether a pattern matches some whole parts of a path: as in tar, they may be anywhere in it.
func (x exclusion) has(name string, isFolder bool) bool {
	if x.compressed && !isFolder && slices.Contains(compressedSuffixes, strings.ToLower(filepath.Ext(name))) {
		return true
	} else if len(x.patterns) == 0 || name == console.Stdio {
		return false
	}
	parts := strings.Split(folder.Path(filepath.ToSlash(name)), "/")
	for _, pattern := range x.patterns {
		wanted := strings.Split(folder.Path(filepath.ToSlash(pattern)), "/")
		for rest := parts; len(rest) >= len(wanted); rest = rest[1:] {
			if rest[0] != "." && rest[0] != ".." && slices.EqualFunc(wanted, rest[:len(wanted)], matches) {
				return true
			}
		}
	}
	return false
}

// A selection is the members that patterns ask for: those whose paths match, with all that lies below them.
type selection struct {
	given    []string
	matched  map[string]bool // for each pattern, as a folder.Path
	wild     []string        // those that are more than a name
	deepest  int             // the most parts in any
	excluded exclusion
}

func newSelection(patterns []string, excluded exclusion) *selection {
	s := &selection{given: patterns, matched: map[string]bool{}, excluded: excluded}
	for _, pattern := range patterns {
		pattern = folder.Path(filepath.ToSlash(pattern))
		s.deepest = max(s.deepest, strings.Count(pattern, "/")+1)
		if s.matched[pattern] = false; strings.ContainsAny(pattern, `*?[\`) || runtime.GOOS == "windows" {
			s.wild = append(s.wild, pattern)
		}
	}
	return s
}

// isAll reports whether every member is wanted.
func (s *selection) isAll() bool {
	return len(s.given) == 0 && len(s.excluded.patterns) == 0 && !s.excluded.compressed
}

func (s *selection) has(m folder.Member) bool {
	found, name := len(s.given) == 0, folder.Path(m.Name)
	if _, ok := s.matched["."]; ok {
		s.matched["."], found = true, true
	}
	for depth, end := 0, -1; depth < s.deepest && end < len(name); depth++ {
		part, _, _ := strings.Cut(name[end+1:], "/")
		end += 1 + len(part)
		if _, ok := s.matched[name[:end]]; ok {
			s.matched[name[:end]], found = true, true
		}
		for _, pattern := range s.wild {
			if name != "." && matches(pattern, name[:end]) {
				s.matched[pattern], found = true, true
			}
		}
	}
	return found && !s.excluded.has(m.Name, strings.HasSuffix(m.Name, "/"))
}

// unmatched yields an error for each pattern that no member has matched.
func (s *selection) unmatched(yield func(error) bool) {
	for _, pattern := range s.given {
		if !s.matched[folder.Path(filepath.ToSlash(pattern))] && !yield(console.About(pattern, errors.New("matches nothing in the archive"))) {
			return
		}
	}
}
