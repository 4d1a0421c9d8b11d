package console

import (
	"runtime"
	"strings"
)

// FoldCase returns a name in the form in which to compare it. Windows ignores case.
func FoldCase(name string) string {
	if runtime.GOOS == "windows" {
		return strings.ToUpper(name)
	}
	return name
}

// CutSuffix is strings.CutSuffix for the name of a file.
func CutSuffix(name, suffix string) (before string, found bool) {
	end := len(name) - len(suffix)
	if end < 0 || FoldCase(name[end:]) != FoldCase(suffix) {
		return name, false
	}
	return name[:end], true
}
