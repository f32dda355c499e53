// Package cli is the command line. It reads the flags, and then runs a program
// or hands over to a tool. Only it may touch what belongs to the whole process:
// the standard streams, signals, the exit status and the settings of Go's runtime.
package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/mnml/mnml/builtins"
)

// The exit statuses, besides those that quit asks for.
const (
	statusOK       = 0
	statusFailed   = 1
	statusUsage    = 2
	statusSignal   = 128 // plus the signal's number
	statusNilValue = 255 // under --compat
)

// streams are the standard streams.
type streams struct {
	stdin, stdout, stderr *os.File
}

// Main runs the command and returns its exit status.
func Main(args []string, stdin, stdout, stderr *os.File) int {
	std := streams{stdin, stdout, stderr}
	o, err := parseOptions(args, os.Getenv("MNML_COMPAT"))
	switch {
	case err != nil:
		std.complain("%v\nRun mnml -h for the flags.", err)
		return statusUsage
	case o.help:
		return std.show(usage)
	case o.version:
		return std.show("mnml " + builtins.Version + "\n")
	}
	tuneRuntime(o.limits.Memory)
	if tools := o.tools(); len(tools) > 0 {
		return tools[0].run(o, std)
	}
	return newRun(o, std).start()
}

func (std streams) show(text string) int {
	if _, err := io.WriteString(std.stdout, text); err != nil {
		std.complain("io error: %v", err)
		return statusFailed
	}
	return statusOK
}

func (std streams) colourErrors() bool {
	return isTerminal(std.stderr) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

// complain has nowhere to report that standard error fails; the exit status still tells.
func (std streams) complain(format string, args ...any) {
	_, _ = fmt.Fprintf(std.stderr, "mnml: "+format+"\n", args...)
}
