package flz

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"sort"
	"sync"

	"flexz/format/flz/internal/far"
)

// A ReaderAt reads any part of an archive's contents, and decodes only the blocks
// that hold it, or that its long repeats are copied from. It checks those blocks
// and every header. Calls from several goroutines take turns.
type ReaderAt struct {
	src     io.ReaderAt
	blocks  []placed
	threads int

	mutex sync.Mutex
	store store
	kept  []*job // decoded blocks, the one used last at the end
}

// placed is a block, and where its archive's contents start among all contents.
type placed struct {
	block
	base int64
}

// A want is a part of the caller's buffer, and the offset that belongs there.
type want struct {
	dst    []byte
	offset int64
}

// NewReaderAt reads the headers of the size bytes of archives in src. Of the
// options only Threads and MemoryLimit matter.
func NewReaderAt(src io.ReaderAt, size int64, options Options) (*ReaderAt, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	r := &ReaderAt{src: src, threads: options.threads(), store: store{limit: options.readLimit()}}
	s := scanner{src: io.NewSectionReader(src, 0, size)}
	if err := s.eachHeader(func(b block) { r.blocks = append(r.blocks, placed{b, r.Size() - b.offset}) }); err != nil {
		return nil, err
	}
	return r, nil
}

// Size returns the size of the contents.
func (r *ReaderAt) Size() int64 {
	if len(r.blocks) == 0 {
		return 0
	}
	last := r.blocks[len(r.blocks)-1]
	return last.base + last.end()
}

// ReadAt implements io.ReaderAt. It keeps the last blocks that it decoded, so
// reads that follow each other are cheap.
func (r *ReaderAt) ReadAt(p []byte, offset int64) (n int, err error) {
	switch {
	case offset < 0:
		return 0, errors.New("flz: read at a negative offset")
	case offset >= r.Size():
		return 0, io.EOF
	case int64(len(p)) > r.Size()-offset:
		p, err = p[:r.Size()-offset], io.EOF
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	// Copies lead only to earlier blocks, so going backwards meets each block once.
	wants := wishes{r.blocks, map[int][]want{}, nil}
	for wants.add(want{p, offset}); len(wants.blocks) > 0; {
		last := pop(&wants.blocks)
		j, failure := r.fetch(last, wants.blocks)
		if failure != nil {
			return 0, failure
		}
		wants.serve(last, j)
	}
	return len(p), err
}

// wishes holds the wants by block.
type wishes struct {
	index   []placed
	byBlock map[int][]want
	blocks  []int // in order
}

func (w *wishes) add(whole want) {
	i := sort.Search(len(w.index), func(i int) bool { b := w.index[i]; return b.base+b.end() > whole.offset })
	for ; len(whole.dst) > 0; i++ {
		b := w.index[i]
		n := min(int64(len(whole.dst)), b.base+b.end()-whole.offset)
		if at, known := slices.BinarySearch(w.blocks, i); !known {
			w.blocks = slices.Insert(w.blocks, at, i)
		}
		w.byBlock[i] = append(w.byBlock[i], want{whole.dst[:n], whole.offset})
		whole = want{whole.dst[n:], whole.offset + n}
	}
}

// serve gives a block's wants its fresh bytes, and passes the rest on to the
// blocks that it copies from.
func (w *wishes) serve(i int, j *job) {
	base, copies := w.index[i].base, slices.Collect(j.link.Copies())
	for _, wanted := range w.byBlock[i] {
		start := int(wanted.offset - base - j.offset)
		end := start + copy(wanted.dst, j.text[start:])
		first, _ := slices.BinarySearchFunc(copies, start+1, func(c far.Copy, pos int) int { return cmp.Compare(c.Start+c.Length, pos) })
		for _, c := range copies[first:] {
			if c.Start >= end {
				break
			}
			from, to := max(c.Start, start), min(c.Start+c.Length, end)
			w.add(want{wanted.dst[from-start : to-start], base + j.link.Source(c) + int64(from-c.Start)})
		}
	}
	delete(w.byBlock, i)
}

func (r *ReaderAt) find(i int) int {
	return slices.IndexFunc(r.kept, func(j *job) bool { return j.at == r.blocks[i].at })
}

// fetch returns a block with its fresh bytes in place. If it must be decoded, the
// spare threads decode the last ones of those that come next.
func (r *ReaderAt) fetch(i int, next []int) (*job, error) {
	if r.find(i) < 0 {
		var decoding sync.WaitGroup
		batch := append(slices.Clone(next[max(len(next)-r.threads+1, 0):]), i)
		var started []*job
		for _, k := range slices.Backward(batch) {
			if r.find(k) >= 0 {
				continue
			}
			j, err := r.borrow(r.blocks[k].block)
			if j == nil && k == i {
				return nil, err
			} else if j != nil {
				started = append(started, j)
				decoding.Go(func() { j.err = j.load(r.src) })
			}
		}
		decoding.Wait()
		for _, j := range started {
			r.store.keepTables(j)
		}
		r.kept = append(r.kept, started...)
	}
	at := r.find(i)
	j := r.kept[at]
	if r.kept = slices.Delete(r.kept, at, at+1); j.err != nil {
		defer r.store.takeBack(j) // the source may do better next time
		return nil, j.err
	}
	r.kept = append(r.kept, j)
	return j, nil
}

// borrow makes room for a block by forgetting those used longest ago.
func (r *ReaderAt) borrow(b block) (*job, error) {
	b.windowless = true
	if err := b.checkMemory(r.store.limit); err != nil {
		return nil, err
	}
	// Enough for reading on through an archive whose repeats lie near each other.
	const mostKept = 256 << 20
	for {
		if len(r.kept) <= r.threads || b.Window > 0 && int64(len(r.kept))*int64(b.TextSize) < mostKept && len(r.kept) < 1<<10 {
			if j := r.store.lend(b); j != nil || len(r.kept) == 0 {
				return j, nil
			}
		}
		r.store.takeBack(r.kept[0])
		r.kept = slices.Delete(r.kept, 0, 1)
	}
}

func (j *job) read(src io.ReaderAt) error {
	s := scanner{src: io.NewSectionReader(src, j.payloadAt(), int64(j.PayloadSize)), offset: j.payloadAt()}
	return s.read(j.payload, "in a block")
}

// load reads a block's payload and decodes it.
func (j *job) load(src io.ReaderAt) error {
	if err := j.read(src); err != nil {
		return err
	}
	return j.damage(j.decode())
}
