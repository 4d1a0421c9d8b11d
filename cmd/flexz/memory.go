package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/dustin/go-humanize"

	"flexz/cmd/flexz/internal/system"
	"flexz/format/flz"
)

// unknownSize stands for that of a pipe.
const unknownSize = math.MaxInt64

func mebibytes(size int64) string { return fmt.Sprint((size+1<<20-1)>>20, " MiB") }

func bytesText(size int64) string {
	return strings.Replace(humanize.IBytes(uint64(size)), ".0 ", " ", 1)
}

// requireMemory refuses work that a cgroup or a ulimit would end with a crash.
func requireMemory(what string, need int64, advice string) error {
	if left := system.Memory(); need > left {
		return fmt.Errorf("%s needs %s of memory, and the system's limit leaves %d MiB%s", what, mebibytes(need), left>>20, advice)
	}
	return nil
}

// limitHeap has garbage collected before it takes the process over a limit.
func limitHeap(limit int64) {
	if limit = min(limit, system.Memory()); limit < system.Unlimited-system.Baseline {
		debug.SetMemoryLimit(limit + system.Baseline/2)
	}
}

// readLimit is the memory that reading archives may take.
func (a *archiver) readLimit() int64 {
	return min(cmp.Or(a.options.MemoryLimit, flz.DefaultMemoryLimit), system.Memory())
}

// threadLimit is the memory beyond which no more threads compress. Unless a number of
// them was asked for, they leave half of a large machine to others.
func (a *archiver) threadLimit() int64 {
	limit := a.options.MemoryLimit
	if limit == 0 && a.options.Threads == 0 {
		limit = max(flz.DefaultMemoryLimit, system.PhysicalMemory()/2)
	}
	return min(cmp.Or(limit, system.Unlimited), system.Memory(), system.PhysicalMemory())
}

func (a *archiver) mostThreads() int {
	return min(cmp.Or(a.options.Threads, runtime.GOMAXPROCS(0)), 256)
}

// writeMemory returns what compressing size bytes takes on so many threads.
func (a *archiver) writeMemory(size int64, threads int) int64 {
	if a.format == "z" {
		return zMemory(size, threads, a.zEffort)
	}
	return a.plan.Memory(size, threads)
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
	if name == stdio || err != nil || !info.Mode().IsRegular() || a.salvage || a.part != nil {
		return 1
	}
	need, limit := int64(0), a.readLimit()
	if !a.reads() {
		if info.Size() > max(small, int64(a.plan.BlockSize)) {
			return 1
		}
		need, limit = a.writeMemory(info.Size(), 1), a.threadLimit()
	} else if file, err := os.Open(name); err == nil {
		defer file.Close()
		archive, _ := flz.Stat(file) // anything else is a .Z file, or fails at once
		if archive.Blocks > 1 && archive.Size > small {
			return 1
		}
		need = archive.Memory
	}
	return int(max(min(limit/(need+slack), int64(a.mostThreads())), 1))
}

// settlePlan fits the level to --memory, and says what that has changed.
func (a *archiver) settlePlan() (err error) {
	free := a.options
	free.MemoryLimit = 0
	wish, err := free.Plan()
	if err != nil {
		return err
	}
	if a.plan, err = a.options.Plan(); err != nil {
		return fmt.Errorf("%w; raise --memory", err)
	}
	var changes []string
	note := func(changed bool, format string, now, before string) {
		if changed {
			changes = append(changes, fmt.Sprintf(format, now, before))
		}
	}
	threads := a.writeThreads(unknownSize)
	note(a.options.MemoryLimit > 0 && threads < a.mostThreads(),
		"%s of %s threads", fmt.Sprint(threads), fmt.Sprint(a.mostThreads()))
	note(a.plan.Level != wish.Level, "level %s, not %s", fmt.Sprint(a.plan.Level), fmt.Sprint(wish.Level))
	note(a.plan.BlockSize != wish.BlockSize, "blocks of %s, not %s", bytesText(int64(a.plan.BlockSize)), bytesText(int64(wish.BlockSize)))
	note(a.plan.Long != wish.Long, "a window of %s, not %s", bytesText(a.plan.Long), bytesText(wish.Long))
	if len(changes) > 0 {
		a.warn(fmt.Errorf("to stay within --memory %s: %s", a.memory, strings.Join(changes, "; ")))
	}
	return nil
}
