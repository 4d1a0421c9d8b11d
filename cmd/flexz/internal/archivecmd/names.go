package archivecmd

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"flexz/cmd/flexz/internal/console"
	"flexz/internal/budget"
	"flexz/internal/magic"
)

// A suffix ends the name of an archive, and plain takes its place on decompressing.
type suffix struct{ archive, plain string }

// The first suffix of a format is the one that is written.
var suffixes = [...][]suffix{
	formatFLZ: {{".flz", ""}, {".tflz", ".tar"}},
	formatZ:   {{".Z", ""}},
}

// suffixOf returns the suffix of an archive's name: that of --suffix, or else one of known.
func (s settings) suffixOf(name string, known []suffix) (found suffix, ok bool) {
	base := filepath.Base(name)
	for _, suffix := range append([]suffix{{archive: s.suffix}}, known...) {
		if stem, ok := console.CutSuffix(base, suffix.archive); ok && suffix.archive != "" && stem != "" {
			return suffix, true
		}
	}
	return suffix{}, false
}

// plainName returns what name is called once decompressed, if it is an archive's.
func (s settings) plainName(name string) (string, bool) {
	suffix, ok := s.suffixOf(name, slices.Concat(suffixes[:]...))
	stem, _ := console.CutSuffix(name, suffix.archive)
	return stem + suffix.plain, ok
}

// wants takes from a folder the archives if they are to be read, and else the other files.
func (s settings) wants(name string) bool {
	_, compressed := s.plainName(name)
	return compressed == s.reads()
}

func (s settings) walk() console.Walk {
	room := int64(3 << 20) // of system.Baseline, since the tables may take all of --memory
	if limit := s.options.MemoryLimit; limit == 0 || limit == budget.Unlimited {
		room += min(s.heapLimit(), budget.Host.Available) / 16
	}
	return console.Walk{Recursive: s.recursive, Quiet: s.quiet, Wanted: s.wants, Skips: s.excluded.has, Room: room}
}

// destination returns the path of an input's output, as it is without --output-dir.
func (s settings) destination(in *input) (string, error) {
	plain, compressed := s.plainName(in.Name)
	own, again := s.suffixOf(in.Name, suffixes[s.format])
	switch {
	case s.output != "":
		return s.output, nil
	case in.Name == console.Stdio:
		return console.Stdio, nil
	case s.mode == modeDecompress && plain == console.Stdio: // "-.flz" holds a file
		return "." + string(filepath.Separator) + plain, nil
	case s.mode == modeDecompress && compressed:
		return plain, nil
	case s.mode == modeDecompress:
		head, _ := in.peek(magic.Longest) // only for the message
		return "", fmt.Errorf("the name does not end in %s, so use -S, -c or -o (%s)", cmp.Or(s.suffix, ".flz, .tflz or .Z"), magic.Describe(head))
	case again && !s.force:
		return "", fmt.Errorf("the name already ends in %s; use -f to compress it again", own.archive)
	}
	return in.Name + cmp.Or(s.suffix, suffixes[s.format][0].archive), nil
}
