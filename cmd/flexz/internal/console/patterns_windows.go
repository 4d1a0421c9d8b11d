package console

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// IsPattern reports whether name has a * or a ?, which no file's name can have.
// The ? of a volume such as \\?\C: does not count.
func IsPattern(name string) bool {
	return strings.ContainsAny(name[len(filepath.VolumeName(name)):], "*?")
}

// Expand replaces each pattern with the names that match it, and returns apart the
// patterns that match nothing.
func Expand(names []string) (expanded, unmatched []string) {
	for _, name := range names {
		if !IsPattern(name) {
			expanded = append(expanded, name)
			continue
		}
		paths := glob(name)
		if len(paths) == 0 {
			unmatched = append(unmatched, name)
		} else if i := slices.Index(paths, Stdio); i >= 0 {
			paths[i] = `.\` + Stdio // a file, and not standard input
		}
		expanded = append(expanded, paths...)
	}
	return expanded, unmatched
}

// glob differs from filepath.Glob as Windows does: in case, brackets and hidden files.
// FindFirstFile would match short names too, so that *.htm took a.html.
func glob(pattern string) (paths []string) {
	folder, last := filepath.Split(pattern)
	folders := []string{folder}
	if IsPattern(folder) {
		end := len(folder) - 1
		folders = glob(folder[:end])
		for i := range folders {
			folders[i] += folder[end:]
		}
	}
	for _, folder := range folders {
		for _, name := range namesIn(folder, last) {
			paths = append(paths, folder+name)
		}
	}
	return paths
}

// namesIn returns the names in a folder that match, in order.
func namesIn(folder, pattern string) (names []string) {
	if !IsPattern(pattern) {
		if _, err := os.Lstat(folder + pattern); err != nil {
			return nil
		}
		return []string{pattern}
	}
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // as in a shell, what cannot be listed does not match
	for _, entry := range entries {
		if matches(pattern, entry.Name()) && !isHidden(entry) {
			names = append(names, entry.Name())
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(FoldCase(a), FoldCase(b)) })
	return names
}

func matches(pattern, name string) bool {
	if strings.HasSuffix(pattern, ".*") && !strings.Contains(name, ".") {
		name += "." // *.* has always meant every file
	}
	pattern = strings.ReplaceAll(pattern, "[", "[[]")
	matched, _ := filepath.Match(FoldCase(pattern), FoldCase(name)) // only a bracket can be malformed
	return matched
}

func isHidden(entry fs.DirEntry) bool {
	info, err := entry.Info()
	return err == nil && info.Sys().(*syscall.Win32FileAttributeData).FileAttributes&syscall.FILE_ATTRIBUTE_HIDDEN != 0
}
