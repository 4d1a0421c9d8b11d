// Command flexz is a dictionary compressor that cuts its input by flexible
// parsing, and a lab for studying that parsing. docs/cli.md is its manual.
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"time"

	"flexz/cmd/flexz/internal/safefile"
	"flexz/internal/display"
)

const version = "0.1.0"

// errReported ends a command with exit status 1 and no further message.
var errReported = errors.New("reported")

func main() {
	cleanUpOnSignals()
	if err := newRootCommand().Execute(); err != nil {
		complain(err)
		os.Exit(1)
	}
}

func complain(err error) {
	if !errors.Is(err, errReported) {
		fmt.Fprintln(os.Stderr, "flexz:", err)
	}
}

// about puts a file's name before an error, in place of the system's wording.
func about(name string, err error) error {
	if err == nil {
		return nil
	}
	switch e := err.(type) { //nolint:errorlint // a wrapped one keeps its context
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("%s: %w", label(name), err)
}

func label(name string) string {
	if name == stdio {
		return "(stdin)"
	}
	return display.Name(name)
}

func cleanUpOnSignals() {
	// A closed pipe then comes back as a failed write, like a full disk.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	fatal := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(fatal, s)
		}
	}
	go func() {
		s := <-fatal
		safefile.Abandon()
		// Dying of the signal tells a shell loop to stop too.
		signal.Reset(s)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second)
		}
		os.Exit(1)
	}()
}
