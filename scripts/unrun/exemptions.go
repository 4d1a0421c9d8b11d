package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An exemption allows a function exactly so many gaps. With no count it allows any number,
// and its name may be a package's.
type exemption struct {
	place, name string
	count       int
}

type exemptions []exemption

var exemptionLine = regexp.MustCompile(`^(\S+) +([1-9]\d*|all) +\S`)

// readExemptions reads lines of a name, a count or "all", and a reason. # starts a comment.
func readExemptions(path string) (all exemptions, err error) {
	text, err := os.ReadFile(path)
	for i, line := range strings.Split(string(text), "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		place, fields := fmt.Sprint(path, ":", i+1), exemptionLine.FindStringSubmatch(line)
		if fields == nil {
			return nil, fmt.Errorf("%s: an exemption is a name, a count or \"all\", and a reason", place)
		}
		count, _ := strconv.Atoi(fields[2]) // 0 for all
		all = append(all, exemption{place, fields[1], count})
	}
	return all, err
}

func (e exemption) covers(g gap) bool {
	return g.function == e.name || e.count == 0 && strings.HasPrefix(g.function, e.name+".")
}

// check returns a line for each exemption that is stale, and for each gap that is left.
func (all exemptions) check(gaps []gap) (faults []string) {
	for _, e := range all {
		others := slices.DeleteFunc(slices.Clone(gaps), e.covers)
		if found := len(gaps) - len(others); found > 0 && (e.count == 0 || found == e.count) {
			gaps = others
		} else {
			faults = append(faults, fmt.Sprintf("%s: stale: %s has %d branches that did not run", e.place, e.name, found))
		}
	}
	for _, g := range gaps {
		faults = append(faults, fmt.Sprintf("%s: not run, in %s", g.place, g.function))
	}
	return faults
}
