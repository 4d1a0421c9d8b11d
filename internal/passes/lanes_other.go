//go:build !amd64 || purego || noasm

package passes

import (
	"flexz/internal/edge"
)

func (l *lanes) step(count int, table edge.Slots, links links, text []byte, windows []window) {
	l.stepGo(count, table, links, text, windows)
}
