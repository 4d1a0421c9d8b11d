package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
	"flexz/format/flz"
	"flexz/internal/budget"
)

func mebibytes(size int64) string { return fmt.Sprint((size+1<<20-1)>>20, " MiB") }

func bytesText(size int64) string {
	return strings.Replace(humanize.IBytes(uint64(size)), ".0 ", " ", 1)
}

// largeTables is the memory from which it is worth a collection to get it back.
const largeTables = 8 << 20

// freeMemory collects tables of so many bytes that have been dropped, as they count
// against the limit until then.
func freeMemory(size int64) {
	if size > largeTables {
		debug.FreeOSMemory()
	}
}

// longestWindow is the most that --long takes.
const longestWindow = 2 << 30

// readLimit is the memory that reading one archive may take. Without --memory that
// is the library's default: DefaultMemoryLimit, plus the archive's window.
func (a *archiver) readLimit() int64 {
	return min(cmp.Or(a.options.MemoryLimit, flz.DefaultMemoryLimit+longestWindow), budget.Host.Available)
}

// sharedReadLimit is readLimit with no window: for several small archives together,
// or for a part of one.
func (a *archiver) sharedReadLimit() int64 {
	return min(cmp.Or(a.options.MemoryLimit, flz.DefaultMemoryLimit), budget.Host.Available)
}

// threadLimit is the memory beyond which no more threads compress. Unless a number of
// them was asked for, they leave half of a large machine to others.
func (a *archiver) threadLimit() int64 {
	limit := a.options.MemoryLimit
	if limit == 0 && a.options.Threads == 0 {
		limit = max(flz.DefaultMemoryLimit, system.PhysicalMemory()/2)
	}
	return min(cmp.Or(limit, budget.Unlimited), budget.Host.Available, system.PhysicalMemory())
}

func (a *archiver) mostThreads() int {
	return min(cmp.Or(a.options.Threads, runtime.GOMAXPROCS(0)), 256)
}

// writeMemory returns what compressing size bytes takes on so many threads.
func (a *archiver) writeMemory(size int64, threads int) int64 {
	if a.format == "z" {
		return zMemory(size, threads, a.zEffort)
	}
	return a.planFor(size).Memory(size, threads)
}

// writeThreads returns how many threads fit beside each other on size bytes.
func (a *archiver) writeThreads(size int64) int {
	threads := a.mostThreads()
	for threads > 1 && a.writeMemory(size, threads) > a.threadLimit() {
		threads--
	}
	return threads
}

// width returns how many files like this one can be converted side by side. It is
// 1 for a file that can keep several threads busy itself.
func (a *archiver) width(name string) int {
	const small, slack = 4 << 20, 8 << 20
	info, err := os.Stat(name)
	if name == console.Stdio || err != nil || !info.Mode().IsRegular() || a.salvage || a.part != nil {
		return 1
	}
	need, limit := int64(0), a.sharedReadLimit()
	if !a.reads() {
		if info.Size() > max(small, int64(a.planFor(info.Size()).BlockSize)) {
			return 1
		}
		need, limit = a.writeMemory(info.Size(), 1), a.threadLimit()
	} else if file, err := os.Open(name); err == nil {
		defer file.Close()
		// What a damaged archive needs is not known. Other files are .Z, or fail at once.
		archive, err := flz.Stat(file)
		if err != nil && !errors.Is(err, flz.ErrFormat) || archive.Blocks > 1 && archive.Size > small {
			return 1
		}
		need = archive.Memory
	}
	return int(max(min(limit/(need+slack), int64(a.mostThreads())), 1))
}

// optionsFor returns the options for an input of size bytes.
func (a *archiver) optionsFor(size int64) flz.Options {
	options := a.options
	if size != console.UnknownSize {
		options.Size = max(size, 1)
	}
	return options
}

func (a *archiver) planFor(size int64) flz.Plan {
	plan, _ := a.optionsFor(size).Plan() // settlePlan has seen that there is one for any size
	return plan
}

// settlePlan makes sure that some level fits --memory.
func (a *archiver) settlePlan() (err error) {
	free := a.options
	free.MemoryLimit = 0
	if a.wish, err = free.Plan(); err != nil {
		return err
	}
	if _, err = a.options.Plan(); err != nil {
		return fmt.Errorf("%w; raise --memory", err)
	}
	return nil
}

// sacrifices lists what --memory takes from the compression of size bytes.
func (a *archiver) sacrifices(size int64) (list []string) {
	if a.format == "z" {
		return nil
	}
	plan, wish := a.planFor(size), a.wish
	if plan.Level != wish.Level {
		list = append(list, fmt.Sprintf("level %d, not %d", plan.Level, wish.Level))
	} else if plan.Bits < wish.Bits && 1<<plan.Bits < size {
		list = append(list, fmt.Sprintf("a dictionary of %d bits, not %d", plan.Bits, wish.Bits))
	}
	if block := int64(plan.BlockSize); block < min(int64(wish.BlockSize), size) {
		list = append(list, fmt.Sprintf("blocks of %s, not %s", bytesText(block), bytesText(int64(wish.BlockSize))))
	}
	if plan.Long < min(wish.Long, size) && int64(plan.BlockSize) < size {
		window := "no window"
		if plan.Long > 0 {
			window = "a window of " + bytesText(plan.Long)
		}
		list = append(list, fmt.Sprintf("%s, not %s", window, bytesText(wish.Long)))
	}
	return list
}

func (w *worker) reportSacrifices(size int64, threads int) {
	list := w.sacrifices(size)
	severalBlocks := w.format != "z" && int64(w.planFor(size).BlockSize) < size
	if w.options.MemoryLimit > 0 && w.width == 1 && threads < w.mostThreads() && severalBlocks {
		list = slices.Insert(list, 0, fmt.Sprintf("%d of %d threads", threads, w.mostThreads()))
	}
	if len(list) > 0 {
		w.warn(fmt.Errorf("to stay within --memory %s: %s", w.memory, strings.Join(list, "; ")))
	}
}
