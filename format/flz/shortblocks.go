package flz

import (
	"sync"

	"flexz/codec"
)

// shortBlock is the size up to which new tables would take a block far longer than
// its coding. So all Writers and Readers share the coders of such blocks, whatever
// the method, and hold none between blocks. One stays under about 20 MiB.
const shortBlock = 64 << 10

var shortCoders = sync.Pool{New: func() any { return new(codec.Coder) }}

func takeShortCoder() *codec.Coder { return shortCoders.Get().(*codec.Coder) }
