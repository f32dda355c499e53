package cli

import (
	"cmp"
	"context"
	"os"
	"time"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/tools/conform"
	"github.com/mnml/mnml/reader"
)

// What one case may take, unless the flags say otherwise.
const (
	caseTimeout = 10 * time.Second
	caseMemory  = 4 << 30
)

func runConform(o *options, std streams) int {
	return std.untilSignal(func(ctx context.Context) (bool, error) { return conformTo(ctx, o, std) })
}

func conformTo(ctx context.Context, o *options, std streams) (passed bool, err error) {
	rules, err := conform.Load(o.args)
	if err != nil {
		return false, err
	}
	runner := conform.Runner{
		Command: o.with, Crawl: o.crawl, Compat: o.compat, Strict: o.strict, Sandbox: o.sandbox,
		Timeout: cmp.Or(o.timeout, caseTimeout), Limits: o.limits,
	}
	runner.Limits.Memory = cmp.Or(o.limits.Memory, caseMemory)
	if o.prelude != "" {
		prelude, err := os.ReadFile(o.prelude)
		if err != nil {
			return false, host.Failure(err, "cannot read %s", o.prelude)
		}
		runner.Prelude = string(reader.Decode(prelude))
	}
	return runner.Report(ctx, rules, o.tap, std.stdout)
}
