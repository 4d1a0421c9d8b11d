//go:build !amd64 || purego || noasm

package passes

import (
	"flexz/internal/edge"
)

func (l *lanes) step(table edge.Slots, links []Node, text []byte, windows []Node) {
	l.stepGo(table, links, text, windows)
}
