// Package budget holds the memory policy of the library and the command: how much
// reading and writing may take, and how many threads fit in that.
//
// What the machine has decides only threads and refusals, never an archive's bytes.
package budget

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"runtime"
)

const (
	// Unlimited is more than any limit.
	Unlimited = math.MaxInt64
	// Default is the limit where none is given.
	Default = 2 << 30
	// LongestWindow is the most that a writer looks back for long repeats.
	LongestWindow = 2 << 30
	// More threads than this would only queue up blocks.
	mostThreads = 256
)

// ErrLimit is the cause of every refusal for want of memory.
var ErrLimit = errors.New("over the memory limit")

// A Machine is what the process has. Available is what a cgroup or a ulimit leaves
// for blocks and tables, and Physical is all memory. Either may be Unlimited.
type Machine struct{ Available, Physical int64 }

// Host is set by the command as it starts. A library shares its process, and so
// cannot know what is left for it.
var Host = Machine{Unlimited, Unlimited}

// A Limit is the Bytes that reading may take, and how much of an archive's Window
// may come on top of those.
type Limit struct{ Bytes, Window int64 }

// With returns the limit for an archive whose window takes so many bytes.
func (l Limit) With(window int64) int64 { return l.Bytes + min(window, l.Window) }

// Reading returns the limit for a number of bytes that was asked for, or for 0.
func Reading(asked int64) Limit {
	l := Limit{Bytes: min(cmp.Or(asked, Default), Host.Available)}
	if asked == 0 && bits.UintSize == 64 {
		l.Window = min(LongestWindow, Host.Available-l.Bytes)
	}
	return l
}

// Writing returns the memory beyond which no more threads compress, given the bytes
// and the threads that were asked for, or 0. Unasked, the threads leave half of a
// large machine to others, and a window costs none of them.
func Writing(asked int64, threads int, window int64) int64 {
	if asked == 0 && threads == 0 {
		asked = Default + Default/4 + 2*window // two threads of the highest level
		if Host.Physical != Unlimited {
			asked = max(asked, Host.Physical/2)
		}
	}
	return min(cmp.Or(asked, Unlimited), Host.Available, Host.Physical)
}

// Threads returns the threads that were asked for, or for 0 one for each processor.
func Threads(asked int) int { return min(cmp.Or(asked, runtime.GOMAXPROCS(0)), mostThreads) }

// Fit returns how many of the threads have their need within limit, and 1 at least.
func Fit(threads int, limit int64, need func(threads int) int64) int {
	for threads > 1 && need(threads) > limit {
		threads--
	}
	return threads
}

// InFlight is how many blocks may be on their way. Those beyond the threads are
// done, and wait for a slower one before them.
func InFlight(threads int) int { return 2*threads - 1 }

// Shortfall words a need that is over a limit.
func Shortfall(what string, need, limit int64) string {
	if limit < 1<<20 {
		return fmt.Sprintf("%s %d KiB and the limit is %d KiB", what, (need+1<<10-1)>>10, limit>>10)
	}
	return fmt.Sprintf("%s %d MiB and the limit is %d MiB", what, (need+1<<20-1)>>20, limit>>20)
}
