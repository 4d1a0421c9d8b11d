//go:build !purego && !noasm

package fp

import (
	"flexz/internal/cpu"
	"flexz/internal/edge"
)

//go:generate go run -C internal/generate . -out ../../lanes_amd64.s -pkg fp

func (l *lanes) step(table edge.Slots, byNode, inputs []uint32) {
	if cpu.Portable {
		l.stepGo(table, byNode, inputs)
		return
	}
	vectors := stepAVX2
	if cpu.Wide {
		vectors = stepAVX512
	}
	vectors(l, &table.Keys[0], &byNode[0], &inputs[0], uint32(len(table.Keys)), table.Shift, table.Seed, edge.NodeFactor, edge.LabelFactor)
}

//go:noescape
func stepAVX2(l *lanes, keys, byNode, inputs *uint32, slots, shift, seed, nodeFactor, labelFactor uint32)

//go:noescape
func stepAVX512(l *lanes, keys, byNode, inputs *uint32, slots, shift, seed, nodeFactor, labelFactor uint32)
