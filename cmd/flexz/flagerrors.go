package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"flexz/cmd/flexz/internal/console"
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
		err = fmt.Errorf("unknown flag %s", console.Label(dashes+unknown.GetSpecifiedName()))
	} else if bad, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		err = fmt.Errorf("unknown flag %s", console.Label(bad.GetSpecifiedFlag()))
	}
	return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
}

func explainValue(invalid *pflag.InvalidValueError) error {
	flag := invalid.GetFlag()
	takes, ok := map[string]string{
		"int": "a whole number", "intSlice": "whole numbers with commas between them",
		"stringSlice": "names with commas between them", "bool": "no value", "boolfunc": "no value",
	}[flag.Value.Type()]
	if !ok { // our own types word their errors themselves
		return fmt.Errorf("--%s: %w", flag.Name, invalid.Unwrap())
	}
	return fmt.Errorf("--%s takes %s, not %q", flag.Name, takes, invalid.GetValue())
}
