package flz

import (
	"sync"

	"flexz/codec"
	"flexz/internal/budget"
)

// shortBlock is the size up to which new tables would take a block far longer than
// its coding. So Writers and Readers share the coders of such blocks, and hold none
// between blocks.
const shortBlock = 64 << 10

// isShared reports whether a block of size bytes takes a shared coder. Such a coder
// keeps the tables of every method that it has served, some tens of megabytes at
// worst, which a tight limit has no room for.
func isShared(size int, limit budget.Limit) bool {
	return size <= shortBlock && limit.Bytes >= DefaultMemoryLimit/2
}

var shortCoders = sync.Pool{New: func() any { return new(codec.Coder) }}

func takeShortCoder() *codec.Coder { return shortCoders.Get().(*codec.Coder) }
