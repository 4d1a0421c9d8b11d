package transform

import "flexz/internal/arena"

// A Decoder keeps its buffers from one block to the next. The zero value is ready.
type Decoder struct {
	rebuilders rebuilders
	buffers    []byte
	texts      [MaxDepth][]byte       // the last piece's text at each depth, within buffers
	records    [MaxDepth + 1][]record // of the zip entries so far in the text at each depth

	directory directoryReader
	coded     []byte
	codedEnd  int // of the code of the pieces so far
	pull      func() ([]byte, error)
	pulled    []byte // what is left of pull's last bytes
	pullErr   error  // the error that came with those bytes
}

// Rebuild fills block from its directory, its coded pieces and its flat text. Each call of pull
// returns more flat text, which must stay as it is until the next; none is made after the last byte.
// Bytes that come with an error are used first, and the error counts only if more are needed.
//
// Before any work it refuses a directory that breaks a limit or needs more than buffers
// bytes. After any error, block[:n] is right if the directory and the pulled text
// were, and coded was at worst cut short.
func (d *Decoder) Rebuild(block, directory, coded []byte, buffers int, pull func() ([]byte, error)) (n int, err error) {
	m, err := Measure(len(block), directory)
	if err != nil {
		return 0, err
	}
	if m.Buffers > buffers {
		return 0, ErrBuffers
	}
	d.buffers = arena.Sized(d.buffers, m.Buffers)
	free := d.buffers
	for depth, size := range m.largest {
		d.texts[depth], free = free[:0:size], free[size:]
	}
	d.rebuilders.startBlock()
	d.directory, _ = openDirectory(directory) // Measure has checked it, and each of its entries
	d.coded, d.codedEnd, d.pull, d.pulled, d.pullErr = coded, 0, pull, nil, nil
	if n, err = d.fill(0, block); err == nil && (len(d.pulled) > 0 || len(coded) > m.CodedSize) {
		err = corrupt("flat text or code is left over")
	}
	d.directory, d.coded, d.pull, d.pulled = directoryReader{}, nil, nil, nil
	return n, err
}

// Release gives back the Decoder's memory. It may be used again.
func (d *Decoder) Release() {
	arena.Release(d.buffers)
	*d = Decoder{}
}

// fill writes a text at some depth, and returns how much of it is right.
func (d *Decoder) fill(depth int, dst []byte) (n int, err error) {
	d.records[depth] = d.records[depth][:0]
	expected := 0 // the record that the central directory would have next
	for {
		e, _ := d.directory.next(len(dst) - n)
		if e.row == nil {
			e.gap = len(dst) - n
		}
		done, err := d.copyFlat(dst[n : n+e.gap])
		n += done
		if err != nil || e.row == nil {
			return n, err
		}
		if e.row.repeatsRecord {
			index := expected + e.skip
			if index < 0 || index >= len(d.records[depth]) {
				return n, corrupt("a zip record has no entry")
			}
			n, expected = n+copy(dst[n:], d.records[depth][index][:]), index+1
			continue
		}
		done, err = d.fillEntry(depth, dst[n:n+e.span()], e)
		n += done
		if err != nil {
			return n, err
		}
	}
}

// fillEntry writes the span of a piece's entry, and returns how much of it is right.
func (d *Decoder) fillEntry(depth int, dst []byte, e entry) (int, error) {
	stream, wrapper := dst[:e.size], dst[e.size:]
	if e.row.fieldsFirst {
		wrapper, stream = dst[:e.row.fieldsSize], dst[e.row.fieldsSize+e.lead:]
		if _, err := d.copyFlat(dst[len(wrapper):][:e.lead]); err != nil {
			return 0, err
		}
	}
	last := d.texts[depth]
	text := last[:e.textSize]
	copy(text, last[len(last)-e.shared:])
	d.texts[depth] = text
	if e.row.codesPiece {
		start := min(d.codedEnd-e.back, len(d.coded))
		e.side, d.codedEnd = d.coded[start:min(start+e.coded, len(d.coded))], d.codedEnd+e.newCode()
	}
	if done, err := d.fill(depth+1, text[e.shared:]); err != nil {
		if e.row.rebuildFront == nil || e.row.codesPiece {
			return 0, err
		}
		return e.row.rebuildFront(stream, text[:e.shared+done], e.side), err
	}
	if len(e.side) < e.coded {
		return e.row.rebuildFront(stream, text, e.side), corrupt("the code of a " + e.row.name + " piece is cut")
	}
	if fits := d.rebuilders.of(e.row, depth)(stream, text, e.side); !fits {
		return 0, corrupt("a " + e.row.name + " piece does not fit its text and side information")
	}
	if e.row.appendFields != nil {
		e.row.appendFields(wrapper[:0], text, e.size)
	}
	if e.row.hasRecord && len(d.records[depth]) < maxRecords {
		d.records[depth] = append(d.records[depth], record(wrapper[len(wrapper)-recordSize:]))
	}
	return len(dst), nil
}

// copyFlat fills dst with the next bytes of the flat text.
func (d *Decoder) copyFlat(dst []byte) (n int, err error) {
	for n < len(dst) {
		if len(d.pulled) == 0 {
			if d.pullErr != nil {
				return n, d.pullErr
			}
			d.pulled, d.pullErr = d.pull()
			if d.pullErr == nil && len(d.pulled) == 0 {
				d.pullErr = corrupt("the flat text is too short")
			}
		}
		done := copy(dst[n:], d.pulled)
		n, d.pulled = n+done, d.pulled[done:]
	}
	return n, nil
}
