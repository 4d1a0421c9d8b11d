package lzfg

import "flexz/internal/arena"

// A cut is a position, and above that its hint.
type cut uint32

func (c cut) position() uint32 { return uint32(c) & (MaxText - 1) }
func (c cut) hint() uint32     { return uint32(c) >> positionBits }

const (
	pageBits = 9 // no list's capacity is smaller
	pageSize = 1 << pageBits
	// usualLists is how many byte values a text in ASCII has.
	usualLists = 96
)

// A cursor is how many cuts a list has been given, and where its next one goes.
type cursor struct{ count, next uint32 }

// lists is a decoder's dictionary. Some lists are a thousand times as long as
// others, so they take their memory a page at a time, and a full one reuses its
// oldest page.
type lists struct {
	cursors  [256]cursor
	capacity uint32
	used     uint32
	most     int      // cuts
	pages    []uint32 // where each starts in cuts, by its place in its list and then by list
	cuts     []cut
}

func listSizes(size, listBits int) (pages, cuts int) {
	longest := min(size, int(capacityOf(listBits)))
	return 256 * (longest/pageSize + 1), int(min(int64(size), 256*int64(longest))) + 256*pageSize
}

func (l *lists) reset(size, listBits int) {
	pages, cuts := listSizes(size, listBits)
	first := cuts
	if size < shortText { // it seldom uses every list, and their pages would outweigh it
		first = min(cuts, size+usualLists*pageSize)
	}
	*l = lists{capacity: capacityOf(listBits), most: cuts, pages: arena.Sized(l.pages, pages), cuts: arena.Sized(l.cuts, first)}
}

func (l *lists) page(list byte, ordinal uint32) *uint32 {
	return &l.pages[ordinal&(l.capacity-1)>>pageBits<<8|uint32(list)]
}

// add lists the cut at pos, where a phrase of that length was coded.
func (l *lists) add(list byte, pos int, length uint32) {
	c := &l.cursors[list]
	if c.count%pageSize == 0 {
		page := l.page(list, c.count)
		if c.count < l.capacity {
			*page, l.used = l.used, l.used+pageSize
			if int(l.used) > len(l.cuts) {
				l.cuts = append(l.cuts, make([]cut, l.most-len(l.cuts))...)
			}
		}
		c.next = *page
	}
	l.cuts[c.next] = cut(uint32(pos) | min(length, maxHint)<<positionBits)
	c.count++
	c.next++
}

func (l *lists) find(list byte, rank uint32) (c cut, ok bool) {
	count := l.cursors[list].count
	if rank >= min(count, l.capacity) {
		return 0, false
	}
	ordinal := count - 1 - rank
	return l.cuts[*l.page(list, ordinal)+ordinal%pageSize], true
}
