// Package cli is the command line.
package cli

import (
	"context"
	"flag"
	"fmt"
	"os"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/session"
)

// Main runs the command and returns its exit status.
func Main(args []string, stdin, stdout, stderr *os.File) int {
	var config session.Config
	flags := flag.NewFlagSet("mnml", flag.ContinueOnError)
	flags.BoolVar(&config.Crawl, "crawl", false, "use the reference evaluator")
	flags.BoolVar(&config.Compat, "compat", false, "follow the C interpreter")
	flags.BoolVar(&config.Strict, "strict", false, "make an unbound name an error")
	text := flags.String("e", "", "evaluate this text")
	if flags.Parse(args) != nil {
		return 2
	}
	name, source := "-e", []byte(*text)
	if flags.NArg() > 0 {
		var err error
		name = flags.Arg(0)
		if source, err = os.ReadFile(name); err != nil {
			_, _ = fmt.Fprintln(stderr, err)
			return 1
		}
	}
	config.Host = host.Config{
		Stdin: stdin, Stdout: stdout, Stderr: stderr, Args: flags.Args(),
		Grants: host.Grants{Files: true, Processes: true, Network: true, Environment: true},
	}
	if _, err := session.New(config).EvalText(context.Background(), name, source); err != nil {
		_, _ = fmt.Fprintln(stderr, err)
		return 1
	}
	return 0
}
