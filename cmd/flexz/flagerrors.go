package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// explainFlagError says what a flag takes, in place of a parser's own wording.
func explainFlagError(cmd *cobra.Command, err error) error {
	if !cmd.HasParent() && len(os.Args) > 1 { // the flag may be one of the command that was meant
		if err := checkSpelling(cmd, os.Args[1]); err != nil {
			return err
		}
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		err = explainValue(invalid)
	} else if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		name, _ := pflag.UnquoteUsage(missing.GetFlag())
		err = fmt.Errorf("--%s needs a value: %s", missing.GetFlag().Name, name)
	} else if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		dashes := "--"
		if unknown.GetSpecifiedShortnames() != "" {
			dashes = "-"
		}
		err = fmt.Errorf("unknown flag %s", label(dashes+unknown.GetSpecifiedName()))
	} else if bad, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		err = fmt.Errorf("unknown flag %s", label(bad.GetSpecifiedFlag()))
	}
	return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
}

func explainValue(invalid *pflag.InvalidValueError) error {
	flag := invalid.GetFlag()
	takes, ok := map[string]string{
		"int": "a whole number", "intSlice": "whole numbers with commas between them",
		"stringSlice": "names with commas between them", "bool": "no value",
	}[flag.Value.Type()]
	if !ok { // our own types word their errors themselves
		return fmt.Errorf("--%s: %w", flag.Name, invalid.Unwrap())
	}
	return fmt.Errorf("--%s takes %s, not %q", flag.Name, takes, invalid.GetValue())
}

// atMostOne returns an error if two of the flags are given.
func atMostOne(flags *pflag.FlagSet, names ...string) error {
	var given []string
	for _, name := range names {
		if flags.Changed(name) {
			given = append(given, "--"+name)
		}
	}
	if len(given) > 1 {
		return fmt.Errorf("%s cannot go with %s", given[0], strings.Join(given[1:], " or "))
	}
	return nil
}

// warnIfIgnored says why a flag that was given has no effect, if that is so.
func warnIfIgnored(flags *pflag.FlagSet, name string, ignored bool, why string) {
	if ignored && flags.Changed(name) {
		complain(fmt.Errorf("--%s is ignored: %s", name, why))
	}
}

// parseList reads a flag's names, each once.
func parseList[T comparable, P interface {
	*T
	UnmarshalText([]byte) error
}](flag string, names []string) (values []T, err error) {
	for _, name := range names {
		var value T
		if err := P(&value).UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
		if !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("--%s needs a name", flag)
	}
	return values, nil
}
