//go:build !linux

package arena

func adviseHugePages([]byte) {}

func release([]byte) {}
