package interp

import (
	"strings"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/check"
	"github.com/mnml/mnml/internal/machine"
)

// Problem is a likely mistake in a program, from [Interp.Check] or Config.Warn.
type Problem struct {
	Position Position
	Message  string
	// IsError is set for what fails mnml --check. Anything else is a warning.
	IsError bool
}

// String returns "NAME:LINE:COLUMN: warning: MESSAGE", or the same with "error".
func (p Problem) String() string {
	severity := check.Warning
	if p.IsError {
		severity = check.Error
	}
	return p.Position.String() + ": " + severity.String() + ": " + p.Message
}

// Check returns what mnml --check would say of a program that is to run in this
// interpreter: with the globals that it has, its modules, and the files that it
// may load. It evaluates nothing and changes nothing.
func (in *Interp) Check(program *Program) (problems []Problem, err error) {
	err = in.inspect(func() {
		// The name of a program is no path: Run looks for its loads in the working directory.
		const path = "(program)"
		stored := program.read()
		options := analysis.Options{
			Compat: in.session.Dialect.CallerScope, Grants: in.session.Host.Grants,
			Texts: map[string][]byte{path: stored.Text}, Modules: map[string][]string{},
		}
		for _, symbol := range in.session.Symbols() {
			if symbol.Set && symbol.Bound {
				options.Defined = append(options.Defined, symbol.Name)
			}
		}
		for module := range in.modules {
			options.Modules[module] = hostModules{in}.Names(module)
		}
		analysed := analysis.Of([]string{path}, options)
		if len(analysed.Unreadable) > 0 {
			panic(analysed.Unreadable[0])
		}
		for _, p := range check.Problems(analysed) {
			line, column := p.File.LineColumn(p.Start)
			message := strings.ReplaceAll(p.Message, path, stored.Name)
			problems = append(problems, Problem{Position{stored.Name, line, column}, message, p.Severity == check.Error})
		}
	})
	return problems, err
}

// warnings returns what passes the machine's warnings to the host's function.
func (in *Interp) warnings(warn func(Problem)) func(*machine.Machine, machine.Warning) {
	if warn == nil {
		return nil
	}
	return func(m *machine.Machine, w machine.Warning) {
		m.Host.Flush() // The function may write to the same place.
		problem := Problem{Position: in.locate(w.Pos), Message: strings.Join(append([]string{w.Message}, w.Hints...), "; ")}
		if err := guard(func() error { warn(problem); return nil }); err != nil {
			panic(in.failure("Config.Warn", err))
		}
	}
}
