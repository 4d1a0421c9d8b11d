package chosen

import (
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
)

// A speller codes the decisions on one byte's path down a byteTree. Each input of its mixer is
// a lane: the two matches, three tables that the node indexes, and then the contexts.
type speller struct {
	submodel
	coder *rangecoder.Coder
	tree  byteTree

	node  uint32 // the next to decide at, or leaf plus the byte
	b     uint32 // for an encoder
	slots [mostByteContexts]*slot
	// A lane's counter lies at its base, plus its hint, plus its bit history or what the node gives.
	bases [maxInputs]uint32
	// A lane's guess is the byte that its match or its slot expects. fits has two bits for each
	// lane, which are set while that byte lies below the node.
	guesses [maxInputs]uint16
	fits    uint32
	// The weights that do not depend on the node, or the first of those that the depth or the
	// matches' hints choose from.
	byDepth, byHints, byLast uint32
}

const (
	hintBits   = 10
	hintStride = 1 << hintBits
)

// walkGo codes the decision at one node, and moves to the child. Its twin in assembly goes on
// until it comes to a leaf or to a node that opens slots.
func (p *speller) walkGo() {
	node, slots := &p.tree.nodes[p.node], p.slots[:p.used-fixedInputs]
	var ones uint32 // as fits, for the guesses on the side of 1
	for i, guess := range p.guesses[:p.used] {
		ones |= 3 * flag(uint32(guess) >= node.split) << (2 * i)
	}
	hints := p.fits & (ones ^ 0x55555555) // 0 for a guess that does not fit, or 1 plus its side
	for i := range p.used {
		p.indexes[i] = p.bases[i] + hints>>(2*i)&3*hintStride
	}
	p.indexes[0], p.indexes[1] = p.indexes[0]+node.matchOffset, p.indexes[1]+node.matchOffset
	for i := 2; i < fixedInputs; i++ {
		p.indexes[i] += p.node
	}
	for i, s := range slots {
		p.indexes[fixedInputs+i] += uint32(s.histories[node.column])
	}
	p.sets = [...]*vector{&p.weights[0][p.byDepth+node.depth], &p.weights[1][p.byHints+hints&15], &p.weights[2][p.node], &p.weights[3][p.byLast]}
	chance := uint32(pathmodel.Squash[p.odds()])
	bit := p.coder.Code(flag(p.b >= node.split), chance) & 1
	p.learn(bit, chance)
	p.fits &= ones ^ (bit - 1)
	for _, s := range slots {
		s.histories[node.column] = nextHistory[bit][s.histories[node.column]]
	}
	p.node = node.children[bit]
}
