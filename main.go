// Command mnml runs programs in a Lisp whose closures are stacks of association lists.
package main

import (
	"os"

	"github.com/mnml/mnml/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
