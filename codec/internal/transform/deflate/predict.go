package deflate

// A predictor makes the writer's choice between a literal and a match.
type predictor struct {
	finder
	carried found // the match at this position, if the last prediction found it
	// snappyFamily searches ever more sparsely as literals go on.
	literalsFrom, nextSearch int
}

// A prediction is what the writer would do at a position.
type prediction struct {
	here     found
	next     found // a longer match at the next byte, which makes this one a literal
	literal  bool
	unhashed bool // the writer passes the position without a look
}

// snappyMargin is the end of a block in which snappyFamily does not search.
const snappyMargin = 15

func (w *predictor) beginTokens(at int) {
	w.carried, w.literalsFrom, w.nextSearch = found{}, at, at
}

// predict fills p for a position in a block whose matches stop by end.
func (w *predictor) predict(p *prediction, at, end int) {
	*p = prediction{here: w.carried, literal: true}
	if w.family == snappyFamily {
		following := at + 1 + max(at-w.literalsFrom, 0)/32 // the step grows by 1 for every 32 literals
		p.unhashed = at < w.nextSearch || following > end-snappyMargin
		if p.unhashed {
			return
		}
		w.nextSearch = following
	}
	if p.here.length == 0 {
		p.here = w.search(at, end, w.shortest-1, w.depth)
	}
	if p.here.length == 0 || p.here.length == w.keyBytes && p.here.distance > w.keyReach {
		return
	}
	if p.here.length < w.lazy {
		depth := w.depth
		if p.here.length >= w.good {
			depth /= 4
		}
		p.next = w.search(at+1, end, p.here.length, depth)
	}
	p.literal = p.next.length != 0
}

func (w *predictor) passLiteral(p *prediction, at int) {
	w.carried = p.next
	w.earn(1)
	if p.unhashed {
		w.omit(at, at+1)
	}
}

func (w *predictor) passMatch(at, length int) {
	w.carried, w.literalsFrom, w.nextSearch = found{}, at+length+1, at+length
	w.earn(length)
	if length > w.index {
		w.omit(at+1, at+length-toInt(w.family == snappyFamily))
	}
}
