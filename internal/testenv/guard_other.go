//go:build !unix

package testenv

import "testing"

// Guarded skips the test, which needs guard pages.
func Guarded(t testing.TB, _ []byte, _ bool) []byte {
	t.Skip("no guard pages here")
	return nil
}
