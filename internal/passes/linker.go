package passes

import (
	"slices"

	"flexz/internal/arena"
	"flexz/internal/edge"
)

// A linker finds what reversetrie's Contract would return for all the phrases of a
// finished trie at once, without building their reversals. These links are the failure
// function of Aho and Corasick, and are found as theirs is: a phrase's link is the
// first of its parent's links, followed one after the other, that can be extended by
// the phrase's last byte. That takes time linear in the phrases' total length.
//
// Each search is the scan of one byte from the parent's link, so the scan's lanes do them.
//
// The zero value is ready, and keeps its memory from one trie to the next.
type linker struct {
	byDepth []Node
	ends    []int32 // by depth: where the nodes of that depth end in byDepth
	queue   [256]search
	seeking [laneCount]Node // by lane: the node whose link it seeks
	idle    []uint8         // lanes
	unused  [1]window       // where the lanes note their windows
}

// A search looks for the link of node, by extending a suffix of its parent by label.
type search struct {
	node, suffix Node
	label        uint32
}

// A lane that links stands at this index, where every stamp allows its phrase, and moves
// on once it has found the link. An idle one stands at 0.
const linking = edge.Stamps - 1

// Link fills in links for each of forward's nodes. nodes lists them all, and depths their lengths.
func (l *linker) Link(links links, forward *flatTrie, lanes *lanes, nodes []Node, depths []uint16) {
	l.sort(nodes, depths)
	clear(links)                                           // in order, which brings it into the cache sooner than its use would
	links[Root] = (1<<lengthShift - 1) &^ links.nodeMask() // it has no link to fall back on, so any byte is probed
	l.idle = l.idle[:0]
	for i := range laneCount {
		lanes.start(i, 0, 0)
		l.idle = append(l.idle, uint8(i))
	}
	for depth := 1; depth < len(l.ends); depth++ {
		tag := lengthTag(depth)
		for part := range slices.Chunk(l.byDepth[l.ends[depth-1]:l.ends[depth]], len(l.queue)) {
			for queue := l.enqueue(links, forward, part, tag); depth > 1 && len(queue) > 0; {
				if queue = l.assign(lanes, queue); len(l.idle) == 0 {
					l.step(links, forward, lanes, tag)
				}
			}
		}
		for len(l.idle) < laneCount {
			l.step(links, forward, lanes, tag)
		}
	}
}

// sort puts the shortest phrases first, as each needs the links of shorter ones.
func (l *linker) sort(nodes []Node, depths []uint16) {
	ends := arena.Zeroed(l.ends, int(slices.Max(depths))+1)
	for _, depth := range depths {
		ends[depth]++
	}
	sum := int32(0)
	for depth, count := range ends {
		ends[depth], sum = sum, sum+count
	}
	byDepth := arena.Sized(l.byDepth, cap(nodes))
	for i, n := range nodes {
		end := &ends[depths[i]]
		byDepth[*end] = n
		*end++
	}
	l.byDepth, l.ends = byDepth, ends
}

// enqueue returns the searches for nodes, and notes each node among its parent's children.
// The loops that miss the cache are short, so that many misses overlap.
func (l *linker) enqueue(links links, forward *flatTrie, nodes []Node, tag uint32) []search {
	queue, words := l.queue[:len(nodes)], forward.table.Words
	nodeMask, labelMask := links.nodeMask(), links.labelMask()
	for i, n := range nodes {
		queue[i].label, links[n] = words[n], tag // the load only brings the word into the cache for Edge
	}
	for i, n := range nodes {
		parent, label := forward.Edge(n)
		queue[i] = search{n, parent, uint32(label)}
	}
	for i := range queue {
		s := &queue[i]
		word := &links[s.suffix]
		*word |= firstChild >> (s.label & labelMask & 7)
		s.suffix = Node(*word & nodeMask)
	}
	return queue
}

// assign gives searches to the idle lanes, and returns those that are left.
func (l *linker) assign(lanes *lanes, queue []search) []search {
	idle := l.idle[max(len(l.idle)-len(queue), 0):]
	for n, s := range queue[:len(idle)] {
		i := idle[n] % laneCount
		l.seeking[i], lanes.nodes[i], lanes.ahead[i] = s.node, uint32(s.suffix), s.label
		lanes.probes[i], lanes.stays[i], lanes.at[i], lanes.ends[i] = 0, firstChild, linking, linking+1
	}
	l.idle = l.idle[:len(l.idle)-len(idle)]
	return queue[len(idle):]
}

// step takes one step in each lane, and stores the links that it finds.
func (l *linker) step(links links, forward *flatTrie, lanes *lanes, tag uint32) {
	lanes.before = [laneCount]uint32{}
	lanes.step(1, forward.table, links, nil, l.unused[:])
	var done [laneCount]uint8
	count := uint32(0)
	for i, at := range &lanes.at {
		done[count%laneCount] = uint8(i)
		count += at / (linking + 1)
	}
	for _, i := range done[:count] {
		i %= laneCount
		links[l.seeking[i]], lanes.at[i], lanes.ends[i] = tag|lanes.nodes[i], 0, 0
	}
	l.idle = append(l.idle, done[:count]...)
}
