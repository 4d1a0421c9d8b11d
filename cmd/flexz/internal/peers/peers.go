// Package peers races flexz against the other compressors that are installed.
// Every tool is a process of its own, fed and timed in the same way.
package peers

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"flexz/cmd/flexz/internal/safefile"
)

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

// A Result is one tool on one file, its round trip checked.
type Result struct {
	File       string `json:"file"`
	Bytes      int64  `json:"bytes"`
	Tool       string `json:"tool"`
	Compressed int64  `json:"compressed"`
	Compress   Cost   `json:"compress"`
	Decompress Cost   `json:"decompress"`
}

// Race runs every tool on the file, in turns so that a busy spell on the
// machine touches all alike. It calls progress before each round trip.
func Race(path string, tools []Tool, runs int, progress func(done, all int)) ([]Result, error) {
	original, err := filepath.Abs(path)
	if err == nil {
		original, err = filepath.EvalSymlinks(original) // which zpaq would pass over
	}
	if err != nil {
		return nil, err
	}
	want, size, err := digest(original)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(tools))
	costs := make([][2][]Cost, len(tools))
	for run := range runs {
		for i, tool := range tools {
			progress(run*len(tools)+i, runs*len(tools))
			trip, err := roundTrip(tool, original, want)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", tool.Name, err)
			}
			costs[i] = [2][]Cost{append(costs[i][0], trip.Compress), append(costs[i][1], trip.Decompress)}
			results[i] = Result{path, size, tool.Name, trip.Compressed, summarize(costs[i][0]), summarize(costs[i][1])}
		}
	}
	return results, nil
}

func summarize(costs []Cost) (sum Cost) {
	var times []float64
	for _, c := range costs {
		times, sum = append(times, c.Seconds), sum.Plus(c)
	}
	sum.Seconds = Median(times)
	return sum
}

// Median returns the middle time, or the longer of the two in the middle.
func Median(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)/2] }

func roundTrip(tool Tool, original string, want []byte) (r Result, err error) {
	paths := map[string]string{originalPath: original}
	for _, name := range []string{packedPath, unpackedPath} {
		// However this process ends, safefile removes what has this name.
		file, err := safefile.Create(filepath.Join(os.TempDir(), "flexz-bench"))
		if err != nil {
			return r, err
		}
		defer file.Discard()
		if err := errors.Join(file.Close(), os.Remove(file.Name())); err != nil {
			return r, err
		}
		paths[name] = file.Name()
	}
	if r.Compress, err = run(tool.Program, tool.Compress, paths, originalPath, packedPath); err != nil {
		return r, err
	}
	if _, r.Compressed, err = digest(paths[packedPath]); err != nil {
		return r, err
	}
	if r.Decompress, err = run(tool.Program, tool.Decompress, paths, packedPath, unpackedPath); err != nil {
		return r, err
	}
	got, _, err := digest(paths[unpackedPath])
	if err == nil && !bytes.Equal(got, want) {
		err = errors.New("the round trip gave other bytes")
	}
	return r, err
}

func digest(path string) (sum []byte, size int64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	hash := sha256.New()
	size, err = io.Copy(hash, file)
	return hash.Sum(nil), size, err
}

// run makes one of the files from another.
func run(program string, args []string, paths map[string]string, from, to string) (Cost, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(program)
	for _, arg := range args {
		cmd.Args = append(cmd.Args, cmp.Or(paths[arg], arg))
	}
	in, err := os.Open(paths[from])
	if err != nil {
		return Cost{}, err
	}
	defer in.Close()
	cmd.Stdin, cmd.Stderr = in, &stderr
	if !slices.Contains(args, to) {
		out, err := os.OpenFile(paths[to], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return Cost{}, err
		}
		defer out.Close()
		cmd.Stdout = out
	}
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return Cost{}, fmt.Errorf("%w: %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	cost := Cost{Seconds: time.Since(start).Seconds()}
	cost.Memory, cost.MemoryIsBound = peakMemory(cmd.ProcessState)
	return cost, nil
}

// A Tool is a program with its options for each direction. It is a filter,
// unless those name its files.
type Tool struct {
	Name                 string
	Program              string
	Compress, Decompress []string
}

// These options stand for the paths of the files.
const (
	originalPath = "{original}"
	packedPath   = "{packed}"
	unpackedPath = "{unpacked}"
)

var known = []struct{ name, program, compress, decompress string }{
	{"compress", "compress", "-c -f", "-d -c"}, // it fails on data that grows, unless it is forced
	{"gzip -6", "gzip", "-c -f -6", "-d -c"},
	{"gzip -9", "gzip", "-c -f -9", "-d -c"},
	{"bzip2 -9", "bzip2", "-c -f -9", "-d -c"},
	{"xz -9", "xz", "-c -f -9 -T1", "-d -c -T1"},
	{"zstd -3", "zstd", "-c -f -3 --single-thread", "-d -c"},
	{"zstd -9", "zstd", "-c -f -9 --single-thread", "-d -c"},
	{"zstd -19", "zstd", "-c -f -19 --single-thread", "-d -c"},
	{"bzip3 -b64", "bzip3", "-c -e -b 64", "-c -d"},
	{"7z PPMd", "7z", "a -t7z -bso0 -bsp0 -mmt=1 -m0=PPMd:o=16:mem=1g -si " + packedPath, "e -t7z -so " + packedPath},
	{"zpaq -m5", "zpaq", "a " + packedPath + " " + originalPath + " -m5 -t1 -to x", "x " + packedPath + " x -t1 -to " + unpackedPath},
	{"kanzi -l 8", "kanzi", "-c -l 8 -j 1 -v 0", "-d -j 1 -v 0"},
	{"kanzi -l 9", "kanzi", "-c -l 9 -j 1 -v 0", "-d -j 1 -v 0"},
}

// lookPath also finds kanzi as "app", which is what go install calls it.
func lookPath(program string) (string, error) {
	if path, err := exec.LookPath("app"); err == nil && program == "kanzi" {
		if info, err := buildinfo.ReadFile(path); err == nil && strings.HasPrefix(info.Path, "github.com/flanglet/kanzi-go/") {
			return path, nil
		}
	}
	return exec.LookPath(program)
}

// Installed returns the peers that are on the path, and names those that are not.
func Installed() (found []Tool, missing []string) {
	for _, peer := range known {
		if path, err := lookPath(peer.program); err != nil {
			missing = append(missing, peer.program)
		} else {
			found = append(found, Tool{peer.name, path, strings.Fields(peer.compress), strings.Fields(peer.decompress)})
		}
	}
	return found, slices.Compact(missing)
}
