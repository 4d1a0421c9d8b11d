//go:build !amd64 || purego || noasm

package fp

import "flexz/internal/edge"

func (l *lanes) step(table edge.Slots, byNode, inputs []uint32) { l.stepGo(table, byNode, inputs) }
