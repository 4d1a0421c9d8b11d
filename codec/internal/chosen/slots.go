package chosen

// A slot is what one context has seen at some nodes of the byteTree. The slot that the root
// opens has the byte that came last time in place of its last history.
type slot struct {
	// head is a check of the context's hash. Its low bits are how many times running that
	// byte came, up to maxRun.
	head      uint16
	histories [14]bitHistory
}

const (
	firstColumn = 0
	lastByte    = len(slot{}.histories) - 1
)

// A line of slots fills one of the cache.
type line [4]slot

// open returns the slot with a hash's check. If there is none it empties the one that has
// seen least, since the histories are numbered in the order of how many bits lead to them.
func (l *line) open(hash uint64) *slot {
	check := uint16(hash>>8)&^maxRun | (maxRun + 1) // which no free slot has
	// Which slot it is cannot be foreseen, so there are no branches.
	rank := func(i uint32) uint32 {
		return (1+uint32(l[i].histories[firstColumn]))&-flag(l[i].head&^maxRun != check)<<2 | i
	}
	least := min(rank(0), rank(1), rank(2), rank(3))
	s := &l[least%4]
	*s = *[2]*slot{s, &emptySlot}[flag(least >= 4)&1]
	s.head |= check
	return s
}

var emptySlot slot
