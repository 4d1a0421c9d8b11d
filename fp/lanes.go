package fp

import (
	"flexz/internal/edge"
	"flexz/internal/mask"
	"flexz/trie"
)

// Each step of a window waits for a load, and whether it extends cannot be predicted.
// So a batch is split among lanes, whose windows take steps in turns, with no branch.
const (
	laneCount    = 32
	shortestLane = 16
	// laneSteps is how many steps the lanes take before their log is emptied.
	laneSteps = 64
	// advanced marks the steps in the log that took in a byte.
	advanced = 1 << 31
)

// lanes is laid out for the assembly, which takes a vector of lanes at a time.
type lanes struct {
	nodes, probes [laneCount]uint32
	at, ends      [laneCount]uint32 // indexes in the batch
	log           [laneSteps][laneCount]uint32
}

// scanInLanes fills the windows of laneCount pieces of the batch, each from an empty
// window. The first of each piece may be left with any value.
func (p *passes) scanInLanes(length int) {
	l, table := &p.lanes, p.dict.Trie().Table()
	inputs, windows := p.inputs[:len(p.inputs)+1], p.windows[:len(p.windows)+1]
	for i := range laneCount {
		l.nodes[i], l.probes[i], l.at[i], l.ends[i] = uint32(trie.Root), 0, uint32(1+i*length), uint32(1+(i+1)*length)
	}
	for l.at != l.ends {
		from := l.at
		l.step(table, p.byNode, inputs)
		for i, at := range from {
			if at == l.ends[i] {
				continue
			}
			for s := range l.log {
				windows[at] = l.log[s][i] &^ advanced
				at += l.log[s][i] / advanced
			}
		}
	}
}

// stepGo takes laneSteps steps in each lane. A step makes one probe for the window's
// child. It extends to a child that is old enough, contracts if the slot is free, and
// otherwise leaves the next slot to the next step. The empty window cannot contract,
// and moves on instead. byNode is the nodes' entries, and then their links.
func (l *lanes) stepGo(table edge.Slots, byNode, inputs []uint32) {
	slots := uint32(len(table.Keys))
	for s := range l.log {
		for i := range laneCount {
			node, at := l.nodes[i], l.at[i]
			input := inputs[at]
			slot := (table.Home(node, byte(input)) + l.probes[i]) & (slots - 1)
			key := table.Keys[slot]
			found, free := mask.Equal(key, edge.Key(node, byte(input))), mask.Equal(key, 0)
			value := byNode[mask.Select(found, slot, slots+node)]
			extends := found & mask.Below(value, input>>8)
			moves := (extends | free&mask.Equal(node, uint32(trie.Root))) & mask.Below(at, l.ends[i])
			l.nodes[i] = mask.Select(extends, slot, mask.Select(free, value, node))
			l.probes[i] = (l.probes[i] + 1) &^ (extends | free)
			l.at[i], l.log[s][i] = at-moves, (value|advanced)&moves
		}
	}
}
