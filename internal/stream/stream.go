// Package stream reads and writes without mistaking a failure for an end. The
// functions in package io report a short read as io.ErrUnexpectedEOF, which a
// source may also return for a failure of its own.
package stream

import "io"

// Ended reports whether err is a clean end. An error that only wraps io.EOF is not.
func Ended(err error) bool { return err == io.EOF } //nolint:errorlint // see above

// AtLeast reads least bytes or more into p. Its error is the source's own, and
// may come with enough bytes.
func AtLeast(src io.Reader, p []byte, least int) (n int, err error) {
	const patience = 100 // as in package bufio
	for idle := 0; n < least; {
		if err != nil {
			return n, err
		}
		if idle++; idle > patience {
			return n, io.ErrNoProgress
		}
		var more int
		if more, err = src.Read(p[n:]); more > 0 {
			n, idle = n+more, 0
		}
	}
	return n, err
}

// Fill is AtLeast for all of p.
func Fill(src io.Reader, p []byte) (int, error) { return AtLeast(src, p, len(p)) }

// Write makes a short write an error.
func Write(dst io.Writer, p []byte) (int, error) {
	n, err := dst.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	return n, err
}
