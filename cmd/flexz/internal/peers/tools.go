package peers

import (
	"os/exec"
	"slices"
	"strings"
)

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
}

// Installed returns the peers that are on the path, and names those that are not.
func Installed() (found []Tool, missing []string) {
	for _, peer := range known {
		if path, err := exec.LookPath(peer.program); err != nil {
			missing = append(missing, peer.program)
		} else {
			found = append(found, Tool{peer.name, path, strings.Fields(peer.compress), strings.Fields(peer.decompress)})
		}
	}
	return found, slices.Compact(missing)
}
