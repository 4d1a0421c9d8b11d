package archivecmd

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"flexz/cmd/flexz/internal/console"
	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/internal/budget"
)

func bytesText(size int64) string {
	return strings.Replace(humanize.IBytes(uint64(size)), ".0 ", " ", 1)
}

// freeMemory collects tables of so many bytes that have been dropped, as they count
// against the limit until then.
func freeMemory(size int64) {
	const worthCollecting = 8 << 20
	if size > worthCollecting {
		debug.FreeOSMemory()
	}
}

// heapLimit is the most that the mode may take, with any window.
func (s settings) heapLimit() int64 {
	if s.reads() {
		return budget.Reading(s.options.MemoryLimit).With(budget.LongestWindow)
	}
	return s.writeLimit()
}

func (s settings) writeLimit() int64 {
	return budget.Writing(s.options.MemoryLimit, s.options.Threads, s.unlimitedPlan.Long)
}

// zMemory returns the most bytes that writing a .Z file takes, as measured on noise.
func zMemory(size int64, threads int, effort codestream.Effort) int64 {
	if effort == codestream.Fastest {
		return 8 << 20
	}
	return int64(threads+1)*8<<20 + 20*min(size, 8<<20)
}

// writeMemory returns what compressing size bytes takes on so many threads.
func (s settings) writeMemory(plan flz.Plan, size int64, threads int) int64 {
	if s.format == formatZ {
		return zMemory(size, threads, s.z.Effort)
	}
	return plan.Memory(size, threads)
}

// leastMemory returns what one thread takes if no stream in the input outgrows it. The
// Writer refuses one that does, and does not fit.
func (s settings) leastMemory(plan flz.Plan, size int64) int64 {
	if s.format == formatZ {
		return s.writeMemory(plan, size, 1)
	}
	if s.options.MemoryLimit == 0 {
		s.options.Recompress = flz.RecompressNever
		plan = s.planFor(size)
	}
	plan.BlockSize = int(min(int64(plan.BlockSize)-1, size)) + 1
	return plan.Memory(size, 1)
}

// filesAtOnce returns how many files like this one can be converted side by side. It
// is 1 for a file that can keep several threads busy itself.
func (s settings) filesAtOnce(name string) int {
	const small, slack = 4 << 20, 8 << 20
	info, err := os.Stat(name)
	if name == console.Stdio || err != nil || !info.Mode().IsRegular() || s.salvage || s.byteRange != nil || s.base != nil {
		return 1
	}
	need, limit := int64(0), budget.Reading(s.options.MemoryLimit).Bytes
	if !s.reads() {
		plan := s.planFor(info.Size())
		if info.Size() > max(small, int64(plan.BlockSize)) {
			return 1
		}
		need, limit = s.writeMemory(plan, info.Size(), 1), s.writeLimit()
	} else if file, err := os.Open(name); err == nil {
		defer file.Close()
		// What a damaged archive needs is not known. Other files are .Z, or fail at once.
		archive, err := flz.Stat(file)
		if err != nil && !errors.Is(err, flz.ErrFormat) || archive.Blocks > 1 && archive.Size > small {
			return 1
		}
		need = archive.Memory
	}
	return budget.Fit(budget.Threads(s.options.Threads), limit, func(files int) int64 { return int64(files) * (need + slack) })
}

// optionsFor returns the options for an input of size bytes.
func (s settings) optionsFor(size int64) flz.Options {
	options := s.options
	if size != console.UnknownSize {
		options.Size = max(size, 1)
	}
	return options
}

// planFor returns how size bytes are compressed. A .Z file's plan has only Threads.
// Under --memory, finding a plan can take longer than compressing a small file.
func (s settings) planFor(size int64) flz.Plan {
	if s.format == formatZ {
		need := func(threads int) int64 { return zMemory(size, threads, s.z.Effort) }
		return flz.Plan{Threads: budget.Fit(budget.Threads(s.options.Threads), s.writeLimit(), need)}
	}
	plan, _ := s.optionsFor(size).Plan() // checkFLZ has seen that there is one for any size
	return plan
}

// reductions lists what --memory takes from the compression of size bytes, but for threads.
func (s settings) reductions(plan flz.Plan, size int64) (list []string) {
	full := s.unlimitedPlan
	if plan.Level != full.Level {
		list = append(list, fmt.Sprintf("level %d, not %d", plan.Level, full.Level))
	} else if plan.Bits < full.Bits && 1<<plan.Bits < size {
		list = append(list, fmt.Sprintf("a table of %d bits, not %d", plan.Bits, full.Bits))
	}
	if plan.NoTransforms && size > 0 {
		list = append(list, "no transforms")
	} else if full.Recompress && !plan.Recompress {
		list = append(list, "no recompression")
	} else if plan.DeflateOnly {
		list = append(list, "only Deflate is recompressed")
	}
	if block := int64(plan.BlockSize); block < min(int64(full.BlockSize), size) {
		list = append(list, fmt.Sprintf("blocks of %s, not %s", bytesText(block), bytesText(int64(full.BlockSize))))
	}
	if plan.Long < min(full.Long, size) && int64(plan.BlockSize) < size {
		window := "no window"
		if plan.Long > 0 {
			window = "a window of " + bytesText(plan.Long)
		}
		list = append(list, fmt.Sprintf("%s, not %s", window, bytesText(full.Long)))
	}
	if plan.BaseIndex < full.BaseIndex {
		list = append(list, fmt.Sprintf("an index of %s for the base, not %s", bytesText(plan.BaseIndex), bytesText(full.BaseIndex)))
	}
	return list
}

// adjustmentRefused is the error of --no-adjust.
func (s settings) adjustmentRefused(reductions ...string) error {
	return fmt.Errorf("--no-adjust refuses what it takes to stay within --memory %s: %s", s.memoryText, strings.Join(reductions, "; "))
}

// memoryWarning says what --memory costs the compression of size bytes, or is nil.
func (s settings) memoryWarning(plan flz.Plan, size int64) error {
	list, asked := s.reductions(plan, size), budget.Threads(s.options.Threads)
	if s.format == formatFLZ && s.options.MemoryLimit > 0 && plan.Threads < asked && int64(plan.BlockSize) < size {
		list = slices.Insert(list, 0, fmt.Sprintf("%d of %d threads", plan.Threads, asked))
	}
	if len(list) == 0 {
		return nil
	}
	return fmt.Errorf("to stay within --memory %s: %s", s.memoryText, strings.Join(list, "; "))
}
