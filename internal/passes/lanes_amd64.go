//go:build !purego && !noasm

package passes

import (
	"unsafe"

	"flexz/internal/cpu"
	"flexz/internal/edge"
)

//go:generate go run -C generate . -out ../lanes_amd64.s -pkg passes

func (l *lanes) step(count int, table edge.Slots, links links, text []byte, windows []window) {
	if cpu.Portable {
		l.stepGo(count, table, links, text, windows)
		return
	}
	vectors := stepAVX2
	if cpu.Wide {
		vectors = stepAVX512
	}
	vectors(l, &table.Words[0], &links[0], &windows[0], unsafe.SliceData(text), uint32(len(table.Words)-1), table.NodeFactor, table.LabelFactor, links.labelMask(), uint32(count))
}

//go:noescape
func stepAVX2(l *lanes, words, links *uint32, windows *window, text *byte, lastSlot, nodeFactor, labelFactor, labelMask, count uint32)

//go:noescape
func stepAVX512(l *lanes, words, links *uint32, windows *window, text *byte, lastSlot, nodeFactor, labelFactor, labelMask, count uint32)
