//go:build !linux

package safefile

import "os"

func dropCache(*os.File) {}
