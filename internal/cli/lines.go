package cli

import (
	"fmt"
	"slices"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// lineLoop is the text of -n, as a function that is called for each line.
type lineLoop struct {
	*run
	body   value.Value
	cutter cutter
	// withoutLine is set if the text cannot see the name line, which is then left out.
	withoutLine bool
	count       int64 // of the lines so far
}

// eachLine evaluates a text for each line of the files, or of standard input.
func (r *run) eachLine(source string) {
	loop := r.newLineLoop(source)
	if len(r.args) == 0 {
		loop.readAll()
	}
	for _, path := range r.args {
		loop.file(path)
	}
}

func (r *run) newLineLoop(text string) *lineLoop {
	s := r.s
	loop := &lineLoop{run: r, cutter: cutter{heap: &s.Heap, separator: r.separator}}
	// Under --compat every function that the text calls can see its frame, and so does a tracer.
	seesAll := r.compat || r.traceScope
	source := s.Sources.Add("-n", reader.Decode([]byte(text)))
	in := s.NewReader(reader.FromBytes(source.Text()), source)
	in.Eval = func(form value.Value) value.Value {
		seesAll = true // The result could be any code, and even circular.
		return s.EvalTop(form)
	}
	var forms []value.Value
	for form, ok := in.Read(); ok; form, ok = in.Read() {
		forms = append(forms, form)
	}
	names := s.List(s.Symbol("line"), s.Symbol("fields"), s.Symbol("line-number"))
	if loop.cutter.all = seesAll; !seesAll {
		if mentioned := loop.cutter.survey(forms); !loop.cutter.all && !mentioned[s.Intern("line")] {
			names, loop.withoutLine = s.Cdr(names), true
		}
	}
	// The NIL at the end shows that the last form's value is thrown away, so that an unfinished call there gets its warning.
	loop.body = s.EvalTop(s.Form(`\`, slices.Concat([]value.Value{names}, forms, []value.Value{value.Nil()})...))
	return loop
}

func (l *lineLoop) file(path string) {
	if path == "-" {
		path = "/dev/stdin"
	}
	defer l.open(path)()
	l.readAll()
}

// open makes a file the current input. A sandbox may read those that the command line names.
func (l *lineLoop) open(path string) host.Restore {
	h := l.s.Host
	defer func(granted bool) { h.Files = granted }(h.Files)
	h.Files = true
	return h.ReadFromFile(path)
}

// readAll runs the text for each line of the current input.
func (l *lineLoop) readAll() {
	s, in, before := l.s, l.s.Host.In, l.count
	args, running, current := make([]value.Value, 3), false, ""
	_, err := s.Try(func() value.Value {
		for line, ok := in.ReadLine(); ok; line, ok = in.ReadLine() {
			l.count++
			fields := l.cutter.fields(line)
			if running, current = true, line; l.withoutLine {
				s.Call2(l.body, fields, value.Int(l.count))
			} else {
				args[0], args[1], args[2] = s.String(line), fields, value.Int(l.count)
				s.CallWith(l.body, args)
			}
			running = false
		}
		return value.Nil()
	})
	if err == nil {
		return
	}
	if last := len(err.Trace) - 1; running && last >= 0 {
		// The person wrote no function, so the report shows the line in the place of its call.
		err.Trace[last] = value.TraceEntry{Pos: err.Trace[last].Pos}
		l.failedAt = fmt.Sprintf("  for line %d of %s: %s\n", l.count-before, in.Name(), s.Brief(s.String(current)))
	}
	panic(err)
}
