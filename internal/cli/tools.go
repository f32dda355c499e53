package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"

	"github.com/mnml/mnml/internal/check"
	"github.com/mnml/mnml/internal/tools/explore"
	"github.com/mnml/mnml/internal/tools/lsp"
)

// tool is a flag that has the command do something other than run a program.
type tool struct {
	name    string
	asked   bool
	own     []string // the flags that only it takes
	refused []string // the flags of a run that it would ignore, besides -e, -p, -n and -i
	run     func(o *options, std streams) int
}

func (o *options) allTools() []tool {
	return []tool{
		{name: "check", asked: o.check, run: runCheck},
		{name: "fmt", asked: o.format, own: []string{"write", "diff"}, run: runFormat},
		{name: "conform", asked: o.conform, own: []string{"tap", "with", "prelude"}, refused: []string{"trace-scope", "warnings"}, run: runConform},
		{
			name: "explore", asked: o.explore, own: []string{"port", "output"},
			refused: []string{"trace-scope", "warnings", "timeout", "max-steps", "max-memory"}, run: runExplorer,
		},
		{name: "lsp", asked: o.lsp, own: []string{"stdio"}, run: runServer},
	}
}

// tools returns those that the command line asks for.
func (o *options) tools() []tool {
	return slices.DeleteFunc(o.allTools(), func(t tool) bool { return !t.asked })
}

func (o *options) validateFor(t tool) error {
	switch refused := slices.IndexFunc(t.refused, o.has); {
	case len(o.texts) > 0 || o.interactive:
		return fmt.Errorf("--%s does not go with -e, -p, -n or -i", t.name)
	case refused >= 0:
		return fmt.Errorf("--%s does not go with %s", t.name, dashed(t.refused[refused]))
	case o.check && len(o.args) == 0:
		return errors.New("--check needs a file")
	case o.write && (len(o.args) == 0 || slices.Contains(o.args, "-")):
		return errors.New("--write needs files, and cannot replace standard input")
	case o.with != "" && (o.strict || o.sandbox || o.has("max-steps") || o.has("max-memory")):
		return errors.New("--strict, --sandbox and the budgets do not reach the command of --with; write its flags inside it")
	case o.lsp && len(o.args) > 0:
		return errors.New("--lsp takes no file; the editor opens them")
	case o.explore && len(o.args) > 1:
		return errors.New("--explore takes one file")
	case o.output != "" && len(o.args) == 0:
		return errors.New("--output needs a file to record")
	case o.output != "" && o.has("port"):
		return errors.New("--output serves nothing, so it does not go with --port")
	}
	return nil
}

func runCheck(o *options, std streams) int {
	return check.Files(o.args, check.Options{Compat: o.compat}, std.stdout, std.stderr)
}

func runExplorer(o *options, std streams) int {
	asked := explore.Options{Output: o.output, Port: o.port, Compat: o.compat, Strict: o.strict}
	if len(o.args) > 0 {
		asked.Path = o.args[0]
	}
	return std.untilSignal(func(ctx context.Context) (bool, error) { return true, explore.Run(ctx, asked, std.stdout) })
}

func runServer(o *options, std streams) int {
	return lsp.Serve(std.stdin, std.stdout, std.stderr, lsp.Options{Compat: o.compat})
}

// untilSignal runs work under a context that the first Ctrl-C, SIGTERM or SIGHUP
// ends, and gives the exit status. A second signal ends the process.
func (std streams) untilSignal(work func(ctx context.Context) (succeeded bool, err error)) int {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var first atomic.Int32
	go func(signals chan os.Signal) {
		defer signal.Stop(signals)
		select {
		case s := <-signals:
			first.Store(int32(s.(syscall.Signal)))
			cancel()
		case <-ctx.Done():
		}
	}(subscribe())
	switch succeeded, err := work(ctx); {
	case first.Load() != 0:
		return statusSignal + int(first.Load())
	case errors.Is(err, syscall.EPIPE): // Nobody wants to hear more.
	case err != nil:
		std.complain("%v", err)
	case succeeded:
		return statusOK
	}
	return statusFailed
}
