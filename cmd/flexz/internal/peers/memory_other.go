//go:build !unix

package peers

import "os"

func peakMemory(*os.ProcessState) (peak int64, isBound bool) { return 0, false }
