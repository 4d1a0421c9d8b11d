package transform

import (
	"errors"
	"fmt"
)

// ErrCorrupt is the cause of every error but those of pull and ErrBuffers.
var ErrCorrupt = errors.New("corrupt transforms")

// ErrBuffers means that a directory needs more buffers than it was allowed.
var ErrBuffers = errors.New("the transforms need more memory than was declared")

func corrupt(what string) error { return fmt.Errorf("%w: %s", ErrCorrupt, what) }

// Needs is what it takes to rebuild a block.
type Needs struct {
	TextSize  int           // bytes of flat text
	Buffers   int           // bytes for the largest piece's text at each depth
	CodedSize int           // bytes of Result.Coded
	Extended  bool          // it has a kind from firstExtended on, or more text than a block may have otherwise
	largest   [MaxDepth]int // the parts of Buffers
}

// A measurer walks a directory without its text.
type measurer struct {
	Needs
	directory directoryReader
	expansion int           // what is left of maxExpansion
	toCode    int           // and of maxCodedPieces
	unwanted  int           // bytes at the end of the block, whose flat text is not counted
	last      [MaxDepth]int // the size of the last text at each depth
}

// Measure checks a directory against the format's limits, and returns what it needs.
func Measure(blockSize int, directory []byte) (Needs, error) {
	if blockSize < 0 || blockSize > MaxBlock || len(directory) > MaxDirectory(blockSize) {
		return Needs{}, corrupt("the block or its directory is too large")
	}
	columns, ok := openDirectory(directory)
	if !ok {
		return Needs{}, corrupt("the columns do not fill the directory")
	}
	m := measurer{directory: columns, expansion: maxExpansion(blockSize, true), toCode: maxCodedPieces(blockSize)}
	err := m.walk(0, blockSize)
	m.Extended = m.Extended || maxExpansion(blockSize, true)-m.expansion > maxExpansion(blockSize, false)
	if err == nil && !m.directory.usedUp() {
		err = corrupt("the directory goes on after its end")
	}
	return m.Needs, err
}

// FlatFor returns how much flat text gives the first wanted bytes of a block. Measure has checked the directory.
func FlatFor(blockSize int, directory []byte, wanted int) int {
	columns, _ := openDirectory(directory)
	m := measurer{directory: columns, expansion: maxExpansion(blockSize, true), toCode: maxCodedPieces(blockSize), unwanted: blockSize - wanted}
	_ = m.walk(0, blockSize)
	return m.TextSize
}

func (m *measurer) walk(depth, room int) error {
	for {
		e, ok := m.directory.next(room)
		switch {
		case !ok:
			return corrupt("an entry is cut, or does not lie within its text")
		case depth == 0 && m.unwanted > 0 && (e.row == nil || room-e.gap <= m.unwanted):
			m.TextSize += max(room-m.unwanted, 0)
			return nil
		case e.row == nil:
			m.TextSize += room
			return nil
		case depth == MaxDepth:
			return corrupt("streams nest too deep")
		case e.textSize+entryCost > m.expansion, m.CodedSize+e.newCode() > MaxBlock, e.row.codesPiece && e.size > m.toCode:
			return corrupt("the block expands too far")
		case e.back > m.CodedSize, e.back > 0 && e.coded > e.back:
			return corrupt("a piece repeats code that is not there")
		case e.shared > m.last[depth]:
			return corrupt("a piece shares more text than there is")
		}
		m.expansion -= e.textSize + entryCost
		m.TextSize, m.CodedSize = m.TextSize+e.gap+e.lead, m.CodedSize+e.newCode()
		m.Extended = m.Extended || e.row.kind >= firstExtended
		if room -= e.gap + e.span(); e.row.codesPiece {
			m.toCode -= e.size
		}
		if e.row.repeatsRecord {
			continue
		}
		m.Buffers += max(e.textSize-m.largest[depth], 0)
		m.largest[depth], m.last[depth] = max(m.largest[depth], e.textSize), e.textSize
		if err := m.walk(depth+1, e.textSize-e.shared); err != nil {
			return err
		}
	}
}
