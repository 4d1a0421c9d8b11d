package minimum

import (
	"container/list"
	"math"
	"sort"
)

// A stay is a phrase and the starts at which it may be used.
type stay struct {
	phrase      string
	from, until int32
}

// A table is all that a dictionary held between two resets.
type table struct {
	text       string
	spec       Spec
	start, end int
	literal    int // 1 if each code ends in a literal byte

	stays  []stay
	latest map[string]int32 // index in stays, plus one
	// earlier has the other stays of a phrase that came back, in order.
	earlier map[string][]stay
	room    int
	full    bool

	order  list.List // of phrases, least recently used first
	places map[string]*list.Element

	steps, checkedAt int
}

func newTable(text string, start int, spec Spec) *table {
	t := &table{text: text, spec: spec, start: start, end: len(text), latest: map[string]int32{}, room: 1<<spec.Bits - spec.Letters}
	if spec.Dict == "lz78" {
		t.literal, t.room = 1, 1<<spec.Bits-1
	}
	if spec.Bits == 0 || spec.Dict == "static" || spec.Dict == "semistatic" {
		t.room, t.spec.Full = math.MaxInt, "freeze"
	}
	if t.spec.Full == "lru" {
		t.room--
		t.places, t.earlier = map[string]*list.Element{}, map[string][]stay{}
	}
	return t
}

// builtIn reports whether phrase is in the first dictionary.
func (t *table) builtIn(phrase string) bool { return len(phrase) <= 1-t.literal }

func (t *table) covers(phrase string, from, until int32) bool {
	if t.builtIn(phrase) {
		return true
	}
	// Of the stays that have begun by then, the last lasts longest.
	if i := t.latest[phrase]; i == 0 || t.stays[i-1].from <= from {
		return i != 0 && until <= t.stays[i-1].until
	}
	earlier := t.earlier[phrase]
	begun := sort.Search(len(earlier), func(i int) bool { return earlier[i].from > from })
	return begun > 0 && until <= earlier[begun-1].until
}

func (t *table) usable(a, b int) bool { return t.covers(t.text[a:b], int32(a), int32(a)) }

func (t *table) isCode(a, b int) bool { return t.usable(a, b-t.literal) }

func (t *table) holds(phrase string) bool { return t.covers(phrase, math.MaxInt32, math.MaxInt32) }

func (t *table) orphan() string {
	for _, s := range t.stays {
		if !t.covers(s.phrase[:len(s.phrase)-1], s.from, s.until) {
			return s.phrase
		}
	}
	return ""
}

// offer proposes a phrase while text[reading] is being read, and reports
// whether the dictionary then holds it.
func (t *table) offer(phrase string, reading, from int) bool {
	held := t.holds(phrase)
	if held && (t.spec.Dict != "fpap" || t.spec.Full == "lru") {
		return true
	}
	switch {
	case t.spec.Full == "lru":
		if !t.use(phrase, reading) {
			return false
		}
	case t.room == 0:
		if t.full = true; t.spec.Full == "reset" {
			t.end = reading + 1
		}
		return false
	default:
		t.room--
	}
	if !held {
		if i := t.latest[phrase]; i != 0 {
			t.earlier[phrase] = append(t.earlier[phrase], t.stays[i-1])
		}
		t.stays = append(t.stays, stay{phrase, int32(from), math.MaxInt32})
		t.latest[phrase] = int32(len(t.stays))
	}
	return true
}

// offerLonger is offer for rules that add a byte to a phrase they stand on.
func (t *table) offerLonger(phrase string, reading, from int) bool {
	return t.holds(phrase[:len(phrase)-1]) && t.offer(phrase, reading, from)
}

// use makes room for a new phrase and marks it and its prefixes as used.
func (t *table) use(phrase string, reading int) bool {
	place := t.order.PushBack(phrase)
	for n := len(phrase) - 1; n > 0; n-- {
		if prefix := t.places[phrase[:n]]; prefix != nil {
			t.order.MoveToBack(prefix)
		}
	}
	if t.order.Len() > t.room {
		oldest := t.order.Remove(t.order.Front()).(string)
		if oldest == phrase {
			return false
		}
		delete(t.places, oldest)
		t.stays[t.latest[oldest]-1].until = int32(reading)
	}
	t.places[phrase] = place
	return true
}

// step counts a phrase of the dictionary parser for the adaptive policy.
func (t *table) step(reading int) {
	if t.spec.Full != "adaptive" {
		return
	}
	window := min(max(1<<t.spec.Bits/32, 64), 4096)
	if t.steps++; t.steps%window != 0 {
		return
	}
	all := reading + 1 - t.start
	recent := all - t.checkedAt
	t.checkedAt = all
	if t.full && (16*int64(recent)*int64(t.steps) < 15*int64(all)*int64(window) || window*t.spec.Bits >= 7*recent) {
		t.end = reading + 1
	}
}
