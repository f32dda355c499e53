package cli

import (
	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// program evaluates the texts, the file or standard input, and returns the last value.
func (r *run) program() (last value.Value) {
	switch {
	case len(r.texts) > 0:
		return r.allTexts()
	case len(r.args) == 0 || r.args[0] == "-":
		source := r.s.Sources.AddStream(stdinName)
		last = r.s.EvalSource(newSharedScript(r.s.Host.Stdin, source), source)
	case r.sandbox:
		last = r.sandboxedFile(r.args[0])
	default:
		last = builtins.RunFile(&r.s.Kit, r.args[0])
	}
	r.s.DiscardLast()
	return last
}

func (r *run) allTexts() (last value.Value) {
	if r.lineMode() {
		r.evalText("-n", []byte("(load 'control)"))
	}
	for _, t := range r.texts {
		switch t.flag {
		case "-n":
			r.eachLine(t.source)
			last = value.True()
		case "-p":
			last = r.evalText(t.flag, []byte(t.source))
			r.s.Apply(r.s.Intern("printl").Library, last)
		default:
			last = r.evalText(t.flag, []byte(t.source))
			r.s.DiscardLast()
		}
	}
	return last
}

func (r *run) evalText(name string, text []byte) value.Value {
	source := r.s.Sources.Add(name, reader.Decode(text))
	return r.s.EvalSource(reader.FromBytes(source.Text()), source)
}

// sandboxedFile runs the one file that a sandbox may read, on a host that has no other.
func (r *run) sandboxedFile(path string) value.Value {
	trusted := host.New(host.Config{Grants: host.Grants{Files: true}}, r.s.Machine)
	text := trusted.ReadFile(path)
	if !r.s.Dialect.ScriptInput {
		return r.evalText(path, text)
	}
	source := r.s.Sources.Add(path, reader.Decode(text))
	outer := r.s.Host.In
	defer func() { r.s.Host.In = outer }()
	r.s.Host.In = r.s.Host.TextInput(path, source.Text())
	return r.s.EvalSource(r.s.Host.In, source)
}
