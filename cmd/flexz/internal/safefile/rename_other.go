//go:build unix && !linux

package safefile

import "os"

func renameIfFree(*os.File, string, string) bool { return false }
