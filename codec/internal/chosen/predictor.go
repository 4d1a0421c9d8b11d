package chosen

import (
	"unsafe"

	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// A context's input is a counter, picked by its bit history, its run, and the bit
// that its last byte predicts.
const contextCounters = 3 * (maxRun + 1) * 256

// A submodel is all that is learned about one kind of decision.
type submodel struct {
	mixer
	starts  [fixedInputs + 1]uint32 // of the inputs' tables among the counters
	weights [weightSets][]vector
	all     []vector
	sses    [sseContexts]sse
}

// reset takes the submodel's counters from the front of room, and returns the rest.
func (p *submodel) reset(room []pathmodel.Counter, indexes [fixedInputs]int, sets [weightSets]int, contexts int) []pathmodel.Counter {
	p.starts[0] = 1
	for i, size := range indexes {
		p.starts[i+1] = p.starts[i] + uint32(size)
	}
	p.mixer = mixer{counters: room[:int(p.starts[fixedInputs])+contexts*contextCounters], used: fixedInputs + contexts}
	for rest := p.counters[p.starts[fixedInputs]:]; len(rest) > 0; {
		rest = rest[copy(rest, firstCounters[:]):]
	}
	p.all = arena.Zeroed(p.all, sets[0]+sets[1]+sets[2]+sets[3])
	rest := p.all
	for i, size := range sets {
		p.weights[i], rest = rest[:size], rest[size:]
	}
	for i := range p.weights[0] {
		for k := range p.used {
			p.weights[0][i][k] = firstWeights / int32(p.used)
		}
	}
	clear(p.sses[:])
	return room[len(p.counters):]
}

const firstWeights = 340_000 // in all

func (p *submodel) codeDecision(coder *rangecoder.Coder, d *decision, lastSet uint32) uint32 {
	for i, index := range d.indexes {
		p.indexes[i] = p.starts[i] + uint32(index)
	}
	p.sets = [...]*vector{&p.weights[0][d.sets[0]], &p.weights[1][d.sets[1]], &p.weights[2][d.sets[2]], &p.weights[3][lastSet]}
	return p.code(coder, uint32(d.bit), &p.sses[d.sse])
}

// A predictor codes decisions. It adds the inputs of the chosen contexts, and
// knows nothing of the trie.
type predictor struct {
	coder         *rangecoder.Coder
	contexts      int
	buckets       []bucket
	counters      []pathmodel.Counter
	stop, child   submodel
	easyStop, hit submodel

	// For the present byte: each context's rows, and a bit for those it has met before.
	high, low             [maxContexts]*row
	highIsOpen, lowIsOpen bool
	known                 uint32
}

// The submodels' counters share one huge page, which is quicker to get than 500 small ones.
const allCounters = 1 << 19

func (s Scale) buckets(size int) int { return min(size*s.Contexts/3+256, s.mostBuckets) }

func (p *predictor) reset(coder *rangecoder.Coder, buckets, contexts int) {
	p.coder, p.contexts, p.buckets = coder, contexts, arena.Zeroed(p.buckets, buckets)
	p.counters = arena.Zeroed(p.counters, allCounters)
	room := p.stop.reset(p.counters, stopCounters, stopSets, contexts)
	room = p.child.reset(room, childCounters, childSets, contexts)
	room = p.easyStop.reset(room, stopCounters, stopSets, 0)
	p.hit.reset(room, childCounters, childSets, 0)
	p.highIsOpen = false
}

// half is 0 for the high half of a byte, or 16 plus that for the low half.
func halfHash(hash uint64, half uint8) uint64 { return hash + uint64(half)*pathmodel.HashFactor }

func (p *predictor) prefetch(v *position, half uint8) {
	var lines [maxContexts]unsafe.Pointer
	for i, hash := range v.hashes[:p.contexts] {
		lines[i] = unsafe.Pointer(&p.buckets[pathmodel.Index(halfHash(hash, half), len(p.buckets))])
	}
	cpu.PrefetchAll(lines[:p.contexts])
}

func (p *predictor) open(rows *[maxContexts]*row, v *position, half uint8) {
	for i, hash := range v.hashes[:p.contexts] {
		hash = halfHash(hash, half)
		rows[i] = p.buckets[pathmodel.Index(hash, len(p.buckets))].open(hash)
	}
}

// beginByte starts on a byte.
func (p *predictor) beginByte(v *position) {
	p.open(&p.high, v, 0)
	known := uint32(0)
	for i, r := range p.high[:p.contexts] {
		known |= uint32(min(r.run, 1)) << i
	}
	p.known, p.highIsOpen, p.lowIsOpen = known, true, false
}

// endByte tells the contexts what the byte was, if they were used for it.
func (p *predictor) endByte(b byte) {
	if !p.highIsOpen {
		return
	}
	p.highIsOpen = false
	for _, r := range p.high[:p.contexts] {
		run := min(r.run+1, maxRun)
		if r.last != b {
			run = 1
		}
		r.last, r.run = b, run
	}
}

// codeDecision returns a decision's bit.
func (p *predictor) codeDecision(v *position, d *decision) uint32 {
	switch {
	case d.easy && d.partial == 0:
		return p.easyStop.codeDecision(p.coder, d, 0)
	case d.easy:
		return p.hit.codeDecision(p.coder, d, 0)
	case !p.highIsOpen:
		p.beginByte(v)
	}
	if d.partial == 0 {
		return p.codeStop(v, d)
	}
	return p.codeChild(v, d)
}

func (p *predictor) codeStop(v *position, d *decision) uint32 {
	rows, kind := p.high[:p.contexts], d.bitPos%pathmodel.NodeKinds
	start, met, within := p.stop.starts[fixedInputs], uint32(0), uint32(0)
	for i, r := range rows {
		in, known := v.children.has(r.last), uint32(min(r.run, 1))
		p.stop.indexes[fixedInputs+i] = start + (in*(maxRun+1)+uint32(r.run))<<8 + uint32(r.stops[kind])
		start, met, within = start+contextCounters, met+known, within+in&known
	}
	bit := p.stop.codeDecision(p.coder, d, met*(maxContexts+1)+within)
	for _, r := range rows {
		r.stops[kind] = nextHistory[bit&1][r.stops[kind]]
	}
	return bit
}

func (p *predictor) codeChild(v *position, d *decision) uint32 {
	rows, column := &p.high, d.partial
	if d.bitPos < 4 {
		below := 3 - d.bitPos
		rows, column = &p.low, 1<<below|d.partial&(1<<below-1)
		if !p.lowIsOpen {
			if p.coder.Decoding() {
				p.prefetch(v, d.partial>>below)
			}
			p.open(rows, v, d.partial>>below)
			p.lowIsOpen = true
		}
	}
	column = (column - 1) % 15
	start := p.child.starts[fixedInputs]
	for i, r := range p.high[:p.contexts] {
		p.child.indexes[fixedInputs+i] = start + (predictedBit(r.last, d.partial, d.bitPos)*(maxRun+1)+uint32(r.run))<<8 + uint32(rows[i].bits[column])
		start += contextCounters
	}
	bit := p.child.codeDecision(p.coder, d, p.known)
	for _, r := range rows[:p.contexts] {
		r.bits[column] = nextHistory[bit&1][r.bits[column]]
	}
	return bit
}
