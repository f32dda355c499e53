package session

import (
	"github.com/mnml/mnml/eval"
	"github.com/mnml/mnml/internal/compile"
	"github.com/mnml/mnml/internal/machine"
)

func evaluatorFor(m *machine.Machine, config Config) machine.Evaluator {
	switch {
	case config.Tracer != nil:
		return eval.New(m, config.Tracer(m))
	case config.Crawl || config.Compat:
		return eval.New(m, nil)
	}
	return compile.New(m)
}
