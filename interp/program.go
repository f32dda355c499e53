package interp

import (
	"context"

	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// Program is a text that has been read once. It never changes, so any number of
// interpreters may run it, on any goroutines. Each gets its own functions and
// data from it: nothing that a program does in one can be seen in another.
type Program struct{ stored *session.Program }

// Compile reads a text, which errors call name. It evaluates nothing, so the
// forms after ` and ~ wait for each Run. Its error is an [*Error].
func Compile(name, text string) (*Program, error) {
	in, program := New(Config{}), &Program{}
	if err := in.inspect(func() { program.stored = in.session.ReadProgram(name, []byte(text)) }); err != nil {
		return nil, err
	}
	return program, nil
}

// Run does what EvalNamed does with the program's text, without reading it again.
func (in *Interp) Run(ctx context.Context, program *Program) (Value, error) {
	return in.run(ctx, func() value.Value { return in.session.RunProgram(program.read()) })
}

// read returns what Compile has read.
func (p *Program) read() *session.Program {
	if p == nil || p.stored == nil {
		panic(value.Errorf(value.TypeError, "the Program was not made by Compile"))
	}
	return p.stored
}
