//go:build !purego && !noasm

package passes

import (
	"flexz/internal/cpu"
	"flexz/internal/edge"
)

//go:generate go run -C generate . -out ../lanes_amd64.s -pkg passes

func (l *lanes) step(table edge.Slots, links []Node, text []byte, windows []Node) {
	if cpu.Portable {
		l.stepGo(table, links, text, windows)
		return
	}
	vectors := stepAVX2
	if cpu.Wide {
		vectors = stepAVX512
	}
	vectors(l, &table.Words[0], &links[0], &windows[0], &text[0], uint32(len(table.Words)-1), table.NodeFactor, table.LabelFactor)
}

//go:noescape
func stepAVX2(l *lanes, words *uint32, links, windows *Node, text *byte, lastSlot, nodeFactor, labelFactor uint32)

//go:noescape
func stepAVX512(l *lanes, words *uint32, links, windows *Node, text *byte, lastSlot, nodeFactor, labelFactor uint32)
