package codestream

import "encoding/binary"

// skimmed is a phrase that skim has passed. added is the node of that phrase plus the next
// byte, if the table grows and there is such a byte.
type skimmed struct {
	end         int32
	node, added uint32
}

// skim passes the longest phrases from pos on, until it has reached stop or passed most
// of them, and leaves them in trail. It is for a table that is not flexible.
func (t *table) skim(pos, stop, most int, grows bool) (end, count int) {
	for {
		if pos, count = t.skimPlain(pos, min(stop, len(t.text)-peekSize), count, most, grows); pos >= stop || count == most {
			return pos, count
		}
		m, added := t.longest(pos), uint32(0)
		if grows && m.end < len(t.text) {
			added = t.add(m)
		}
		t.trail[uint8(count)] = skimmed{int32(m.end), m.node, added}
		pos, count = m.end, count+1
	}
}

// skimPlain is longest and add in one loop, which calls nothing. It stops before a run,
// and before a phrase that ends the text.
func (t *table) skimPlain(pos, stop, count, most int, grows bool) (end, newCount int) {
	text, edges := t.text, t.edges
	for _ = edges[0]; pos < stop && count < most; count++ {
		peek := binary.LittleEndian.Uint64(text[pos : pos+peekSize : len(text)])
		if !t.hasPair(uint16(peek)) {
			if pos++; grows {
				t.addPair(uint16(peek))
			}
			t.trail[uint8(count)] = skimmed{int32(pos), firstSingle + uint32(byte(peek)), uint32(uint16(peek))}
			continue
		}
		if isRun(peek) {
			break
		}
		node, hash, at := uint32(uint16(peek)), t.appended(t.appended(0, byte(peek)), byte(peek>>8)), pos+2
	bytes:
		for ; ; at++ {
			if uint(at) >= uint(len(text)) {
				return pos, count
			}
			hash = t.appended(hash, text[at])
			edge, slot := edgeFrom(node, text[at]), uint(hash>>homeShift)
			for ; edges[slot&uint(len(edges)-1)] != edge; slot++ {
				if slot &= uint(len(edges) - 1); edges[slot] == 0 {
					if grows {
						edges[slot] = edge
					}
					pos, t.trail[uint8(count)] = at, skimmed{int32(at), edge >> parentShift, firstSlot + uint32(slot)}
					break bytes
				}
			}
			node = firstSlot + uint32(slot&uint(len(edges)-1))
		}
	}
	return pos, count
}
