package report

import (
	"bytes"
	"slices"

	"flexz/fp"
	"flexz/lzw"
)

// A frame is one step of the page, and the state of the parse after it.
type frame struct {
	Move string `json:"move"`
	// Sentence alternates between prose and pieces of the text.
	Sentence []string `json:"sentence"`
	Window   span     `json:"window"`
	// Subject is the other stretch that the step is about: the phrase that is added
	// or tried, or the window before it moved.
	Subject span `json:"subject"`
	// Reach is where the longest phrase at the last cut ends.
	Reach   int `json:"reach"`
	Read    int `json:"read"`
	Written int `json:"written"`
}

type span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// A stay is a phrase's time in the dictionary, in frames. It is drawn from Added
// until Gone, and as evicted from Evicted on. In those two, 0 means never. A phrase
// has a stay for each code that it is given.
type stay struct {
	Symbols []int `json:"symbols"`
	Code    int   `json:"code"`
	Added   int   `json:"added"`
	Evicted int   `json:"evicted"`
	Gone    int   `json:"gone"`

	phrase    []byte
	lastStart int // at which it is usable, once evicted
}

// A recorder turns the flexible parser's moves into frames.
type recorder struct {
	text    Text
	kind    lzw.Kind
	written []pagePhrase
	frames  []frame
	stays   []stay

	dict    *lzw.Dictionary
	seen    int // of the dictionary's additions since the last reset
	cut     int
	now     frame
	blocked bool // whether the window is known not to extend
}

func record(text Text, config lzw.Config, written []pagePhrase) (*recorder, error) {
	first, err := lzw.New(text.Symbols, config)
	if err != nil {
		return nil, err
	}
	r := &recorder{text: text, kind: config.Kind, written: written, stays: []stay{}}
	for _, letter := range firstLetters(text, config) {
		r.enter([]byte{letter.symbol}, letter.code)
	}
	for _, e := range firstWords(first) {
		if bytes.Contains(text.Symbols, first.Spell(e)) {
			r.enter(first.Spell(e), e.Code)
		}
	}
	r.emit("start", span{}, r.sayStart())
	return r, fp.Flexible.Run(text.Symbols, config, fp.Observer{
		Cut:     func(dict *lzw.Dictionary) { r.dict = dict; r.noteAdditions() },
		Step:    r.step,
		Reach:   r.reach,
		Phrase:  r.write,
		Stretch: r.endStretch,
	})
}

func (r *recorder) emit(move string, subject span, sentence []string) {
	r.now.Move, r.now.Subject, r.now.Sentence = move, subject, sentence
	r.frames = append(r.frames, r.now)
}

func (r *recorder) enter(phrase []byte, code int) {
	r.stays = append(r.stays, stay{Symbols: numbers(phrase), Code: code, Added: len(r.frames), phrase: phrase})
}

func (r *recorder) moveWindow(to span) {
	r.now.Window, r.now.Read, r.blocked = to, max(r.now.Read, to.End), false
	if to.Start == r.cut {
		r.now.Reach = to.End
	}
}

func (r *recorder) noteAdditions() {
	for ; r.seen < r.dict.Pruned()+r.dict.Entries(); r.seen++ {
		if e := r.dict.Entry(r.seen - r.dict.Pruned()); e.Added >= 0 {
			r.add(e)
		}
	}
}

func (r *recorder) add(e lzw.Entry) {
	phrase := r.dict.Spell(e)
	var evicted []byte
	if i := slices.IndexFunc(r.stays, func(s stay) bool { return s.Code == e.Code && s.isHeld() }); i >= 0 {
		r.stays[i].Evicted, r.stays[i].lastStart, evicted = len(r.frames), e.Added, r.stays[i].phrase
	}
	move, sentence := "add", r.sayAdd(e, evicted)
	if r.holds(phrase) {
		move, sentence = "duplicate", r.sayDuplicate(e)
	}
	r.enter(phrase, e.Code)
	r.now.Read = max(r.now.Read, e.Added+1)
	r.emit(move, span{e.End - len(phrase), e.End}, sentence)
}

func (s stay) isHeld() bool { return s.Evicted == 0 && s.Gone == 0 }

// staysOf returns those that are drawn now, oldest first.
func (r *recorder) staysOf(phrase []byte) (drawn []stay) {
	for _, s := range r.stays {
		if s.Gone == 0 && bytes.Equal(s.phrase, phrase) {
			drawn = append(drawn, s)
		}
	}
	return drawn
}

func (r *recorder) holds(phrase []byte) bool {
	return slices.ContainsFunc(r.staysOf(phrase), stay.isHeld)
}

func (r *recorder) step(s fp.Step) {
	r.noteAdditions()
	to := span{s.Start, s.End}
	if !s.Contract {
		from := span{s.Start, s.End - 1}
		r.moveWindow(to)
		r.emit("extend", from, say("Follow the edge %s down the forward trie, so that the window grows to %s.", r.quoteSpan(span{from.End, to.End}), r.quoteSpan(to)))
		return
	}
	// An eviction at the cut may have shortened the window without a step.
	r.now.Window.End = min(r.now.Window.End, s.End)
	r.noteBlocked()
	from := r.now.Window
	if from.Start == from.End {
		r.moveWindow(to)
		r.emit("skip", to, say("The window is empty and no phrase starts here, so it moves on by one %s.", r.text.Unit()))
		return
	}
	r.emit("cross", from, say("To try a later start, take the cross-link from %s to its twin %s in the reversed trie.", r.quoteSpan(from), r.quoteReversed(from)))
	r.moveWindow(to)
	r.emit("up", from, r.sayUp(from))
	r.emit("back", from, r.sayBack())
}

// noteBlocked shows the extend that failed, which the parser does not report.
func (r *recorder) noteBlocked() {
	if r.blocked {
		return
	}
	r.blocked = true
	tried := span{r.now.Window.Start, min(r.now.Window.End+1, r.dict.End())}
	r.now.Read = max(r.now.Read, tried.End)
	if tried.Start == r.cut && r.kind == lzw.LZ78 {
		r.now.Reach = tried.End
	}
	r.emit("blocked", tried, r.sayBlocked(tried))
}

func (r *recorder) reach(end int) {
	r.noteAdditions()
	switch {
	case !hasTriePair(r.kind):
		r.moveWindow(span{r.cut, end})
		r.emit("match", r.now.Window, say("The most that one code can cover from this cut is %s.", r.quoteSpan(r.now.Window)))
	case r.now.Window.End < r.dict.End():
		r.noteBlocked()
	}
	r.now.Reach = end
}

func (r *recorder) write(p fp.Phrase) {
	sentence, reach := r.sayWrite(p), r.now.Reach
	sentence[len(sentence)-1] += r.explainCode(p)
	r.cut, r.now.Written = p.End, r.now.Written+1
	if r.now.Window.Start != p.End {
		r.moveWindow(span{p.End, p.End})
	}
	r.now.Reach = reach // this step still shows the choice that was made
	r.emit("write", span{p.Start, p.End}, sentence)
	r.now.Reach = r.now.Window.End
	if r.kind == lzw.LZ78 && r.blocked {
		r.now.Reach = min(r.now.Reach+1, r.dict.End())
	}
	for i, s := range r.stays {
		if s.Evicted > 0 && s.Gone == 0 && s.lastStart < r.cut {
			r.stays[i].Gone = len(r.frames)
		}
	}
}

func (r *recorder) endStretch(dict *lzw.Dictionary) {
	r.noteAdditions()
	r.seen = 0
	if dict.End() == len(r.text.Symbols) {
		return
	}
	for i, s := range r.stays {
		if s.Added > 0 && s.Gone == 0 {
			r.stays[i].Gone = len(r.frames)
		}
	}
	r.moveWindow(span{dict.End(), dict.End()})
	r.emit("reset", r.now.Window, say("The dictionary is full, so it is reset to its first phrases, and no phrase may cross this point."))
}
