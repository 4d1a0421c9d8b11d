package archivecmd

import (
	"flexz/cmd/flexz/internal/console"
	"flexz/format/flz"
	"flexz/format/z"
)

// A mode is what is done with each input.
type mode int

const (
	modeCompress mode = iota
	modeDecompress
	modeTest
	modeList
	// These three take one archive of a folder, and then paths or patterns.
	modeAdd
	modeExtract
	modeContents
)

// A format is what is written. What is read is told by its first bytes.
type format int

const (
	formatFLZ format = iota
	formatZ
)

// settings are what the flags ask for. They never change once the first input is opened.
type settings struct {
	mode   mode
	format format
	output string // a path or console.Stdio, or "" for a name made from the input's

	suffix    string     // of --suffix, or ""
	outputDir *outputDir // nil for outputs beside their inputs

	remove, noVerify, force, recursive bool
	quiet, verbose, salvage            bool
	synchronous, noSparse, noAdjust    bool
	json                               bool
	excluded                           exclusion
	byteRange                          *byteRange // nil for all of the contents

	baseNames []string // of --patch-from
	base      *base    // which opens those; nil without them

	options       flz.Options // whose Threads and MemoryLimit hold for .Z too
	z             z.Options
	memoryText    string   // --memory as it was spelled
	unlimitedPlan flz.Plan // what would be done without --memory
	pipePlan      flz.Plan // for an input of unknown size
}

func (s settings) reads() bool { return s.mode != modeCompress && s.mode != modeAdd }

// durable reports whether an output must be on disk before its input counts as done.
func (s settings) durable() bool { return s.remove || s.synchronous }

func warnUnless(quiet bool, err error) {
	if !quiet {
		console.Complain(err)
	}
}
