// A decoder in small, with a comment on each statement that unrun must list.
package main

import (
	"errors"
	"io"
	"sort"
)

type family interface {
	encode() int
	decode(n int) error
}

type (
	old    struct{}
	recent struct{}
)

func (old) encode() int    { return 1 }
func (recent) encode() int { return 2 }

func (recent) decode(int) error { return nil } // gap in recent.decode

var (
	families = []family{old{}, recent{}}
	kinds    = []struct {
		open    func() string
		rebuild func(int) int
	}{{open, double}, {open, triple}}
	errBad = errors.New("bad")
)

func open() string     { return "only an encoder calls it" }
func double(n int) int { return 2 * n }
func triple(n int) int { return 3 * n } // gap in triple

func corrupt(cause string) error { return errors.New(cause) }
func describe() string           { return "only an error path calls it" }
func check(int) error            { return nil }
func isRare(n int) bool          { return n > 9 } // gap in isRare

type sorted []int

func (s sorted) Len() int           { return len(s) }
func (s sorted) Less(i, j int) bool { return s[i] < s[j] } // gap in sorted.Less
func (s sorted) Swap(int, int)      {}

func (old) decode(n int) error {
	err := check(n)
	if err != nil {
		return err
	}
	if err != nil || n == 9 {
		n++ // gap in old.decode
	}
	switch n {
	case 1:
		return errBad
	case 2:
		return corrupt(describe())
	case 3:
		return check(n) // gap in old.decode
	case 4:
		return io.EOF // gap in old.decode
	case 5:
		if n > 0 { // gap in old.decode
			return nil // gap in old.decode
		}
		return errBad
	case 6:
		panic("impossible")
	}
	if n > 0 && isRare(n) {
		return errBad
	}
	return nil
}

func main() {
	sort.Sort(sorted{})
	_ = families[0].decode(kinds[0].rebuild(0))
}
