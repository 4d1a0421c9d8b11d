package archivecmd

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"flexz/cmd/flexz/internal/console"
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

// checkMissingValues stops at a flag that was taken as the value of the one before it.
func checkMissingValues(set *pflag.FlagSet, args []string) error {
	for ; len(args) > 1 && args[0] != "--"; args = args[1:] {
		flag, attached := lastFlagIn(set, args[0])
		if flag == nil || flag.NoOptDefVal != "" || attached {
			continue
		}
		args = args[1:]
		value := args[0]
		if !strings.HasPrefix(flag.Value.Type(), "string") || !looksLikeFlag(set, value) { // the other types check their values
			continue
		}
		takes, spelled := "value", "--"+flag.Name+"="+value
		if name, _ := pflag.UnquoteUsage(flag); name == "FILE" || name == "FOLDER" {
			takes, spelled = strings.ToLower(name), "./"+value
		}
		return fmt.Errorf("--%s takes a %s, and %s is a flag; if it is the %[2]s, write %[4]s", flag.Name, takes, console.Label(value), console.Label(spelled))
	}
	return nil
}

// lastFlagIn returns the last flag of an argument, and whether a value is attached to it.
// It returns nil unless all that comes before the value is flags.
func lastFlagIn(set *pflag.FlagSet, arg string) (flag *pflag.Flag, attached bool) {
	if long, ok := strings.CutPrefix(arg, "--"); ok {
		name, _, attached := strings.Cut(long, "=")
		return set.Lookup(name), attached
	}
	for i := 1; i < len(arg) && arg[0] == '-'; i++ {
		if flag = set.ShorthandLookup(arg[i : i+1]); flag == nil || flag.NoOptDefVal == "" || strings.HasPrefix(arg[i+1:], "=") {
			return flag, i+1 < len(arg)
		}
	}
	return flag, false
}

// looksLikeFlag lets through such suffixes as -gz, and as -old and -2024, although those
// two would parse as flags.
func looksLikeFlag(set *pflag.FlagSet, arg string) bool {
	if long, ok := strings.CutPrefix(arg, "--"); ok {
		return long == "" || unicode.IsLetter(rune(long[0]))
	}
	flag, attached := lastFlagIn(set, arg)
	isWord := attached && strings.TrimLeftFunc(arg[1:], unicode.IsLower) == ""
	return flag != nil && !isWord && longLevel([]string{arg}) == ""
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
