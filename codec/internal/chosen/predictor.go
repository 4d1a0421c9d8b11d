package chosen

import (
	"unsafe"

	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/arena"
	"flexz/internal/cpu"
)

// A context's opinion is a counter, picked by its tally, its run, and what its
// last byte says of the bit.
const contextPlaces = 3 * (maxRun + 1) * 256

// A panel is all that is learned about one kind of question.
type panel struct {
	blender
	starts  [fixedOpinions + 1]uint32 // of the opinions' tables among the counters
	weights [weightSets][]lanes
	all     []lanes
	curves  [curves]curve
}

// reset takes the panel's counters from the front of room, and returns the rest.
func (p *panel) reset(room []pathmodel.Counter, places [fixedOpinions]int, sets [weightSets]int, contexts int) []pathmodel.Counter {
	p.starts[0] = 1
	for i, size := range places {
		p.starts[i+1] = p.starts[i] + uint32(size)
	}
	p.blender = blender{counters: room[:int(p.starts[fixedOpinions])+contexts*contextPlaces], used: fixedOpinions + contexts}
	for rest := p.counters[p.starts[fixedOpinions]:]; len(rest) > 0; {
		rest = rest[copy(rest, firstOpinions[:]):]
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
	clear(p.curves[:])
	return room[len(p.counters):]
}

const firstWeights = 340_000 // in all

func (p *panel) answer(coder *rangecoder.Coder, q *question, lastSet uint32) uint32 {
	for i, place := range q.places {
		p.places[i] = p.starts[i] + uint32(place)
	}
	p.sets = [...]*lanes{&p.weights[0][q.sets[0]], &p.weights[1][q.sets[1]], &p.weights[2][q.sets[2]], &p.weights[3][lastSet]}
	return p.code(coder, uint32(q.bit), &p.curves[q.curve])
}

// A predictor answers questions. It adds the opinions of the chosen contexts, and
// knows nothing of the trie.
type predictor struct {
	coder         *rangecoder.Coder
	contexts      int
	buckets       []bucket
	counters      []pathmodel.Counter
	stop, child   panel
	easyStop, hit panel

	// For the present byte: each context's rows, and a bit for those it has met before.
	high, low             [maxContexts]*row
	highIsOpen, lowIsOpen bool
	known                 uint32
}

// The panels' counters share one huge page, which is quicker to get than 500 small ones.
const allCounters = 1 << 19

func (s Scale) buckets(size int) int { return min(size*s.Contexts/3+256, s.mostBuckets) }

func (p *predictor) reset(coder *rangecoder.Coder, buckets, contexts int) {
	p.coder, p.contexts, p.buckets = coder, contexts, arena.Zeroed(p.buckets, buckets)
	p.counters = arena.Zeroed(p.counters, allCounters)
	room := p.stop.reset(p.counters, stopPlaces, stopSets, contexts)
	room = p.child.reset(room, childPlaces, childSets, contexts)
	room = p.easyStop.reset(room, stopPlaces, stopSets, 0)
	p.hit.reset(room, childPlaces, childSets, 0)
	p.highIsOpen = false
}

// half is 0 for the high half of a byte, or 16 plus that for the low half.
func halfHash(hash uint64, half uint8) uint64 { return hash + uint64(half)*pathmodel.HashFactor }

func (p *predictor) prefetch(v *visit, half uint8) {
	var lines [maxContexts]unsafe.Pointer
	for i, hash := range v.hashes[:p.contexts] {
		lines[i] = unsafe.Pointer(&p.buckets[pathmodel.Index(halfHash(hash, half), len(p.buckets))])
	}
	cpu.PrefetchAll(lines[:p.contexts])
}

func (p *predictor) open(rows *[maxContexts]*row, v *visit, half uint8) {
	for i, hash := range v.hashes[:p.contexts] {
		hash = halfHash(hash, half)
		rows[i] = p.buckets[pathmodel.Index(hash, len(p.buckets))].open(hash)
	}
}

// arrive starts on a byte.
func (p *predictor) arrive(v *visit) {
	p.open(&p.high, v, 0)
	known := uint32(0)
	for i, r := range p.high[:p.contexts] {
		known |= uint32(min(r.run, 1)) << i
	}
	p.known, p.highIsOpen, p.lowIsOpen = known, true, false
}

// leave tells the contexts what the byte was, if they were asked about it.
func (p *predictor) leave(b byte) {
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

// answer returns a question's bit.
func (p *predictor) answer(v *visit, q *question) uint32 {
	switch {
	case q.easy && q.settled == 0:
		return p.easyStop.answer(p.coder, q, 0)
	case q.easy:
		return p.hit.answer(p.coder, q, 0)
	case !p.highIsOpen:
		p.arrive(v)
	}
	if q.settled == 0 {
		return p.answerStop(v, q)
	}
	return p.answerChild(v, q)
}

func (p *predictor) answerStop(v *visit, q *question) uint32 {
	rows, kind := p.high[:p.contexts], q.place%pathmodel.NodeKinds
	start, met, within := p.stop.starts[fixedOpinions], uint32(0), uint32(0)
	for i, r := range rows {
		in, known := v.children.has(r.last), uint32(min(r.run, 1))
		p.stop.places[fixedOpinions+i] = start + (in*(maxRun+1)+uint32(r.run))<<8 + uint32(r.stops[kind])
		start, met, within = start+contextPlaces, met+known, within+in&known
	}
	bit := p.stop.answer(p.coder, q, met*(maxContexts+1)+within)
	for _, r := range rows {
		r.stops[kind] = nextTally[bit&1][r.stops[kind]]
	}
	return bit
}

func (p *predictor) answerChild(v *visit, q *question) uint32 {
	rows, column := &p.high, q.settled
	if q.place < 4 {
		below := 3 - q.place
		if rows, column = &p.low, 1<<below|q.settled&(1<<below-1); !p.lowIsOpen {
			if p.coder.Decoding() {
				p.prefetch(v, q.settled>>below)
			}
			p.open(rows, v, q.settled>>below)
			p.lowIsOpen = true
		}
	}
	column = (column - 1) % 15
	start := p.child.starts[fixedOpinions]
	for i, r := range p.high[:p.contexts] {
		p.child.places[fixedOpinions+i] = start + (says(r.last, q.settled, q.place)*(maxRun+1)+uint32(r.run))<<8 + uint32(rows[i].bits[column])
		start += contextPlaces
	}
	bit := p.child.answer(p.coder, q, p.known)
	for _, r := range rows[:p.contexts] {
		r.bits[column] = nextTally[bit&1][r.bits[column]]
	}
	return bit
}
