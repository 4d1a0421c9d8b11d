// Package peers races flexz against the other compressors that are installed.
// Every entrant is a process of its own, fed and timed in the same way.
package peers

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// An Entrant is a filter with its options for each direction.
type Entrant struct {
	Name                 string
	Program              string
	Compress, Decompress []string
}

// Installed returns the peers that are on the path, and names those that are not.
func Installed() (found []Entrant, missing []string) {
	for _, peer := range []struct{ program, level, threads string }{
		{"compress", "", ""}, {"gzip", "-6", ""}, {"gzip", "-9", ""}, {"bzip2", "-9", ""},
		{"xz", "-9", "-T1"}, {"zstd", "-3", "--single-thread"}, {"zstd", "-19", "--single-thread"},
	} {
		path, err := exec.LookPath(peer.program)
		if err != nil {
			missing = append(missing, peer.program)
			continue
		}
		// compress fails on data that grows, unless it is forced.
		found = append(found, Entrant{
			strings.TrimSpace(peer.program + " " + peer.level), path,
			strings.Fields("-c -f " + peer.level + " " + peer.threads), strings.Fields("-d -c " + peer.threads),
		})
	}
	return found, slices.Compact(missing)
}

// A Cost is the median time of some runs, and their largest peak memory.
type Cost struct {
	Seconds float64 `json:"seconds"`
	// Memory is in bytes, or 0 where the system does not tell.
	Memory int64 `json:"memory"`
	// MemoryIsBound is set where the true peak may be lower.
	MemoryIsBound bool `json:"memoryIsBound"`
}

// Plus returns the cost of doing one thing and then the other.
func (c Cost) Plus(other Cost) Cost {
	if other.Memory > c.Memory {
		c.Memory, c.MemoryIsBound = other.Memory, other.MemoryIsBound
	}
	c.Seconds += other.Seconds
	return c
}

// A Result is one entrant on one file, its round trip checked.
type Result struct {
	File       string `json:"file"`
	Bytes      int64  `json:"bytes"`
	Tool       string `json:"tool"`
	Compressed int64  `json:"compressed"`
	Compress   Cost   `json:"compress"`
	Decompress Cost   `json:"decompress"`
}

// Race runs every entrant on the file, in turns so that a busy spell on the
// machine touches all alike.
func Race(path string, entrants []Entrant, runs int) ([]Result, error) {
	original, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer original.Close()
	want, size, err := digest(original)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(entrants))
	costs := make([][2][]Cost, len(entrants))
	for range runs {
		for i, e := range entrants {
			trip, err := roundTrip(e, original, want)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", e.Name, err)
			}
			costs[i] = [2][]Cost{append(costs[i][0], trip.Compress), append(costs[i][1], trip.Decompress)}
			results[i] = Result{path, size, e.Name, trip.Compressed, summarize(costs[i][0]), summarize(costs[i][1])}
		}
	}
	return results, nil
}

func summarize(costs []Cost) (sum Cost) {
	var times []float64
	for _, c := range costs {
		times, sum = append(times, c.Seconds), sum.Plus(c)
	}
	slices.Sort(times)
	sum.Seconds = times[len(times)/2]
	return sum
}

func roundTrip(e Entrant, original *os.File, want []byte) (r Result, err error) {
	var packed, unpacked *os.File
	for _, file := range []**os.File{&packed, &unpacked} {
		if *file, err = os.CreateTemp("", "flexz-bench-*"); err != nil {
			return r, err
		}
		// Unlinked at once, it is gone however this process ends. Where an open
		// file cannot be, it goes afterwards.
		if os.Remove((*file).Name()) != nil {
			defer os.Remove((*file).Name())
		}
		defer (*file).Close()
	}
	if r.Compress, err = run(e.Program, e.Compress, original, packed); err != nil {
		return r, err
	}
	if r.Compressed, err = packed.Seek(0, io.SeekEnd); err != nil {
		return r, err
	}
	if r.Decompress, err = run(e.Program, e.Decompress, packed, unpacked); err != nil {
		return r, err
	}
	got, _, err := digest(unpacked)
	if err == nil && !bytes.Equal(got, want) {
		err = errors.New("the round trip gave other bytes")
	}
	return r, err
}

func digest(file *os.File) (sum []byte, size int64, err error) {
	hash := sha256.New()
	size, err = io.Copy(hash, io.NewSectionReader(file, 0, 1<<62))
	return hash.Sum(nil), size, err
}

func run(program string, args []string, in, out *os.File) (Cost, error) {
	if _, err := in.Seek(0, io.SeekStart); err != nil {
		return Cost{}, err
	}
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = in, out, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return Cost{}, fmt.Errorf("%w: %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	cost := Cost{Seconds: time.Since(start).Seconds()}
	cost.Memory, cost.MemoryIsBound = peakMemory(cmd.ProcessState)
	return cost, nil
}
