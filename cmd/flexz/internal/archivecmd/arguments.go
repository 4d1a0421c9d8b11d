package archivecmd

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// This file finds the mistakes that parse as something else, and so show only in the
// arguments as they were typed.

// beforeDashes returns the arguments that may be flags.
func beforeDashes(args []string) []string {
	if end := slices.Index(args, "--"); end >= 0 {
		return args[:end]
	}
	return args
}

// checkDetachedValues stops at a name that is no file, and was meant as the value of the
// flag before it. The other files would be converted with a setting that was not wanted.
func checkDetachedValues(set *pflag.FlagSet, args []string) error {
	args = beforeDashes(args)
	for i := 1; i < len(args); i++ {
		name, isLong := strings.CutPrefix(args[i-1], "--")
		flag, value := set.Lookup(name), args[i]
		if !isLong || flag == nil || flag.NoOptDefVal == "" {
			continue
		}
		if _, err := os.Lstat(value); err == nil {
			continue
		}
		_, isSize := parseSize(value)
		isAnswer := slices.Contains([]string{"true", "false", "yes", "no", "on", "off", "0", "1"}, value)
		switch {
		case isSwitch(flag) && isAnswer:
			return fmt.Errorf("%s: no such file, and --%s takes no value", value, name)
		case !isSwitch(flag) && isSize:
			return fmt.Errorf("%s: no such file; did you mean --%s=%s?", value, name, value)
		}
	}
	return nil
}

func isSwitch(flag *pflag.Flag) bool { return flag.NoOptDefVal == "true" }

// longLevel returns a level such as zstd's -12, which parses as -1 -2, or else "".
func longLevel(args []string) string {
	for _, arg := range beforeDashes(args) {
		digits, isFlag := strings.CutPrefix(arg, "-")
		if n := len(digits) - len(strings.TrimLeft(digits, "0123456789")); isFlag && n > 1 {
			return arg[:1+n]
		}
	}
	return ""
}
