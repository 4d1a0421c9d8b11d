package far

import (
	"flexz/internal/arena"
)

// sources are the bytes that a Finder may copy from: the history, and the base through
// a cache of its pages. What is cached changes no result.
type sources struct {
	history History
	base    *Base
	pages   []byte
	held    []int64 // for each of pages, its offset, or 0
	err     error   // the first from the base, whose bytes are then of no use
	joined  [longestView]byte
}

const (
	basePage    = 8 << 10
	longestView = 1 << 10
)

func (s *sources) setBase(base *Base, cacheSize int64) {
	s.base, s.held = base, make([]int64, max(cacheSize/basePage, 1))
	s.pages = arena.Sized(s.pages, len(s.held)*basePage)
}

// from returns some of the bytes from an offset, until the next call.
func (s *sources) from(offset int64) []byte {
	if offset >= 0 {
		return s.history.from(offset)
	}
	first := offset &^ (basePage - 1)
	i := int(-first / basePage % int64(len(s.held)))
	page := s.pages[i*basePage:][:basePage]
	if s.held[i] != first && s.err == nil {
		s.held[i], s.err = first, s.base.read(page, first)
	}
	return page[offset-first:]
}

// view returns the bytes from an offset until the next call: n of them, from 1 to longestView.
func (s *sources) view(offset int64, n int) []byte {
	if part := s.from(offset); len(part) >= n {
		return part[:n]
	}
	for at := 0; at < n; {
		at += copy(s.joined[at:n], s.from(offset+int64(at)))
	}
	return s.joined[:n]
}
