//go:build !amd64 || purego || noasm

package fp

import (
	"flexz/internal/edge"
	"flexz/trie"
)

func (l *lanes) step(table edge.Slots, links []trie.Node, text []byte, windows []trie.Node) {
	l.stepGo(table, links, text, windows)
}
