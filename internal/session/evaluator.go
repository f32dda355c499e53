package session

import (
	"github.com/mnml/mnml/eval"
	"github.com/mnml/mnml/internal/machine"
)

func evaluatorFor(m *machine.Machine, config Config) machine.Evaluator {
	if config.Tracer != nil {
		return eval.New(m, config.Tracer(m))
	}
	return eval.New(m, nil)
}
