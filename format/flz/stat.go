package flz

import (
	"io"
	"slices"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/internal/stream"
)

// Info describes the archives in a stream.
type Info struct {
	// Size is that of the contents, and CompressedSize that of the stream.
	Size, CompressedSize int64
	Blocks               int
	// Methods names each method in use, for people to read. "long" stands for
	// repeats across blocks, and "patch" for those and copies from a base.
	Methods []string
	// Memory is the smallest MemoryLimit under which the stream decodes.
	Memory int64
}

// Stat goes through src to its end and checks the records, but decodes no block.
// If src can seek, it reads little more than the headers. With an error it returns
// what it has found before that.
func Stat(src io.Reader) (Info, error) { return stat(src, decode.Options{}) }

func stat(src io.Reader, o decode.Options) (info Info, err error) {
	s, linked, patch := container.NewScanner(src), false, false
	for b, fault := range s.Blocks {
		if fault != nil {
			err = fault
			break
		}
		info.Memory, linked, patch = max(info.Memory, o.Need(b).Bytes()), linked || b.Window > 0, patch || b.InPatch
		if b.IsMetadata() {
			continue
		}
		info.Size += int64(b.TextSize)
		info.Blocks++
		if name := b.Method.String(); !slices.Contains(info.Methods, name) {
			info.Methods = append(info.Methods, name)
		}
	}
	info.CompressedSize = s.Offset()
	if patch {
		info.Methods = append(info.Methods, "patch")
	} else if linked {
		info.Methods = append(info.Methods, "long")
	}
	return info, err
}

// A BaseInfo is what a patch records of its base.
type BaseInfo struct {
	// Name is as the patch's writer gave it, so it may hold any bytes, and need be no file's.
	Name string
	Size int64
	// Checksum is the XXH64 of the base, as xxhsum prints it.
	Checksum uint64
}

// String describes the base in printable characters.
func (b BaseInfo) String() string { return container.BaseRecord(b).String() }

// BaseOf reads the start of src. It returns the base of the archive there, or nil if that is no patch.
func BaseOf(src io.Reader) (*BaseInfo, error) {
	s := container.NewScanner(src)
	s.Single.Store(true)
	b, err := s.Next()
	if stream.Ended(err) || err == nil && b.Kind != container.Base {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	record, err := s.ReadBaseRecord()
	if err != nil {
		return nil, err
	}
	return new(BaseInfo(record)), nil
}
