//go:build !windows

package console

// IsPattern is false where the shell has expanded the patterns already.
func IsPattern(string) bool { return false }

// Expand leaves the names as the shell gave them.
func Expand(names []string) (expanded, unmatched []string) { return names, nil }
