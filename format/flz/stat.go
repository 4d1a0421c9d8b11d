package flz

import (
	"io"
	"slices"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
)

// Info describes the archives in a stream.
type Info struct {
	// Size is that of the contents, and CompressedSize that of the stream.
	Size, CompressedSize int64
	Blocks               int
	// Methods names each method in use, for people to read. "long" stands for
	// repeats across blocks.
	Methods []string
	// Memory is the smallest MemoryLimit under which the stream decodes.
	Memory int64
}

// Stat goes through src to its end and checks the records, but decodes no block.
// If src can seek, it reads little more than the headers. With an error it returns
// what it has found before that.
func Stat(src io.Reader) (Info, error) { return stat(src, decode.Options{}) }

func stat(src io.Reader, o decode.Options) (info Info, err error) {
	s, linked := container.NewScanner(src), false
	for b, fault := range s.Blocks {
		if fault != nil {
			err = fault
			break
		}
		info.Size += int64(b.TextSize)
		info.Blocks++
		info.Memory, linked = max(info.Memory, o.Need(b).Bytes()), linked || b.Window > 0
		if name := b.Method.String(); !slices.Contains(info.Methods, name) {
			info.Methods = append(info.Methods, name)
		}
	}
	info.CompressedSize = s.Offset()
	if linked {
		info.Methods = append(info.Methods, "long")
	}
	return info, err
}
