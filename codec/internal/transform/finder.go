package transform

import (
	"flexz/codec/internal/transform/base64"
	"flexz/codec/internal/transform/piece"
	"flexz/codec/internal/transform/utf16"
)

// Base64 and UTF-16 have no headers, but a run that pays is long, so probes find it.
const (
	probeStride = 509 // a prime, so as not to fall at the same place in every line
	// The test for UTF-16 passes on most binary data, and the next one is slow. So only
	// one probe in utf16Sparseness makes it, except within utf16Near of such text.
	utf16Sparseness = 8
	utf16Near       = 64 << 10
)

// A candidate is a place where a stream may start. The zero value is none. Every zip
// entry is found as kindZipDescriptor, until its end shows where its record is.
type candidate struct {
	kind   kind
	header int // where what gives it away starts
	start  int
	// resumed is set past a stream's first piece.
	resumed bool
	stream  piece.Stream // nil for Deflate, whose tables are the level's
	record  int          // for zip: where the local header has its record
}

// A finder yields the candidates in one text, in order.
type finder struct {
	text      []byte
	allowance *allowance

	header     candidate // the next one with a header, or one of kindEnd
	headerFrom int       // where that header starts
	searched   int       // no other header starts before this

	probe      int  // the next one's position
	probeFloor int  // a run that reached back past this would have been found before
	utf16Until int  // the end of the stretch where every probe tests for UTF-16
	afterUTF16 bool // the last candidate was that
}

func newFinder(text []byte, from int, headers bool, a *allowance) finder {
	f := finder{text: text, allowance: a, headerFrom: -1, searched: from, utf16Until: from + 4*probeStride}
	if !headers {
		f.headerFrom = len(text)
	}
	return f
}

// next returns a new candidate that lies wholly at or after floor, or one of kindEnd.
func (f *finder) next(floor int) candidate {
	if f.headerFrom < floor {
		f.findHeader(floor)
	}
	if found := f.probeUntil(floor, f.headerFrom); found.kind != kindEnd {
		return found
	}
	if f.header.kind != kindEnd {
		f.headerFrom = -1
	}
	return f.header
}

// probeUntil returns the first run of base64 or UTF-16 that a probe before end finds.
func (f *finder) probeUntil(floor, end int) candidate {
	if f.afterUTF16 {
		f.utf16Until, f.afterUTF16 = floor+utf16Near, false
	}
	floor = max(floor, f.probeFloor)
	at := max(f.probe, (floor+probeStride-1)/probeStride*probeStride)
	for ; at < end; at += probeStride {
		var found candidate
		switch {
		case base64.Likely(f.text[at:]):
			if s, start := base64.Find(f.text[floor:], at-floor); s != nil {
				found = candidate{kind: kindBase64, start: floor + start, stream: s}
			}
		case (at%(probeStride*utf16Sparseness) == 0 || at < f.utf16Until) && utf16.Likely(f.text[at:]):
			if s, start := utf16.Find(f.text, floor, at); s != nil {
				found, f.afterUTF16 = candidate{kind: kindUTF16, start: start, stream: s}, true
			}
		}
		if found.kind != kindEnd {
			f.probe, f.probeFloor, found.header = at+probeStride, at, found.start
			return found
		}
	}
	f.probe = at
	return candidate{}
}
