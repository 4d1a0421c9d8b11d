package gif

import (
	"slices"
	"sync/atomic"

	"flexz/format/codestream"
	"flexz/internal/budget"
	"flexz/internal/pool"
)

const (
	// The first round takes the frames at so many even steps through all frames' bytes.
	sampleSteps = 64
	// It also takes so many of the largest others, since the steps may miss the few frames that gain.
	sampledLargest = 16
	// A file is doubtful if the first round promises to save less than one byte in so many.
	negligible = 5000
)

// shrinkAll returns the result for each frame. It searches a sample first, which tells
// whether the rest of a long animation is worth a search.
func shrinkAll(file []byte, frames []frame, options codestream.Options) []result {
	var total, passed, promised int64
	for _, f := range frames {
		total += int64(f.end - f.start)
	}
	var sample, rest []int
	step := total/sampleSteps + 1
	for i, f := range frames {
		before := passed
		if passed += int64(f.end - f.start); passed/step > before/step {
			sample = append(sample, i)
		} else {
			rest = append(rest, i)
		}
	}
	slices.SortStableFunc(rest, func(a, b int) int { return (frames[b].end - frames[b].start) - (frames[a].end - frames[a].start) })
	largest := min(sampledLargest, len(rest))
	sample, rest = append(sample, rest[:largest]...), rest[largest:]
	results := make([]result, len(frames))
	round := func(chosen []int, doubtful bool) {
		shared, workers := options, framesAtOnce(frames, chosen, budget.Threads(options.Threads))
		shared.Threads = budget.Threads(options.Threads) / workers
		var taken atomic.Int64 // a job for each frame would take more memory than a tiny frame does
		pool.Each(workers, workers, func(_, _ int) {
			d := decoder{}
			for n := taken.Add(1); n <= int64(len(chosen)); n = taken.Add(1) {
				f := frames[chosen[n-1]]
				results[chosen[n-1]] = d.shrink(file[f.start:f.end], f.pixels, shared, doubtful)
			}
		})
	}
	round(sample, false)
	for _, i := range sample {
		if size := int64(frames[i].end - frames[i].start); results[i].data != nil {
			promised += (size - int64(len(results[i].data))) * max(size, step) / size // a small frame stands for a whole step
		}
	}
	round(rest, promised*negligible < total && options.Effort == codestream.Default && !options.Compatible)
	return results
}

// framesAtOnce returns among how many of the chosen frames to split the threads: as many
// as fit in memory, but no more than leaves each as much work as the largest frame is.
func framesAtOnce(frames []frame, chosen []int, threads int) int {
	total, largest := int64(0), int64(1)
	for _, i := range chosen {
		total, largest = total+frames[i].work(), max(largest, frames[i].work())
	}
	// A worker holds its readers, the pixels twice, and the search's tables for up to 8 MiB of them.
	need := 8<<20 + 4*largest + 32*min(largest, 8<<20)
	limit := min(budget.Default, budget.Host.Available) / 2 // the other half is for garbage and the file
	return int(max(min(int64(threads), total/largest, limit/need), 1))
}
