package cli

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// lineLoop is the text of -n, as a function that is called for each line.
type lineLoop struct {
	*run
	body       value.Value
	usesFields bool
	count      int64         // of the lines so far
	cut        []value.Value // the fields of a line, before they are a list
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
	// Under --compat every function that the text calls can see its frame.
	loop := &lineLoop{run: r, usesFields: r.compat || r.traceScope}
	source := s.Sources.Add("-n", reader.Decode([]byte(text)))
	forms := s.NewReader(reader.FromBytes(source.Text()), source)
	forms.Intern = func(name string) *value.Symbol {
		symbol := s.Intern(name)
		loop.usesFields = loop.usesFields || mayReachFields(symbol)
		return symbol
	}
	forms.Eval = func(form value.Value) value.Value {
		loop.usesFields = true
		return s.EvalTop(form)
	}
	lambda := []value.Value{s.List(s.Symbol("line"), s.Symbol("fields"), s.Symbol("line-number"))}
	for form, ok := forms.Read(); ok; form, ok = forms.Read() {
		lambda = append(lambda, form)
	}
	// The NIL at the end shows that the last form's value is thrown away, so that an unfinished call there gets its warning.
	loop.body = s.EvalTop(s.Form(`\`, append(lambda, value.Nil())...))
	return loop
}

// mayReachFields reports whether a text that mentions a name may use fields:
// by that name, or through something that looks at the stack or captures it.
func mayReachFields(name *value.Symbol) bool {
	switch meaning := name.Global; {
	case name.Name == "fields" || name.Name == `\` || name.Name == "fn" || name.Name == "<-":
		return true
	case meaning.Is(value.KindFunction):
		return machine.FunctionOf(meaning).Lambda.Params.TakesForms
	case kit.IsCallable(meaning):
		role := machine.NativeOf(meaning).Builtin.Role
		return role == kit.UsesStack || role == kit.Evaluates
	}
	return false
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

// readAll runs the text for each line of the current input. If that fails, it notes the line for the report.
func (l *lineLoop) readAll() {
	s, in := l.s, l.s.Host.In
	running, before := false, l.count
	defer func() {
		if running {
			l.failedAt = fmt.Sprintf("  for line %d of %s\n", l.count-before, in.Name())
		}
	}()
	args := make([]value.Value, 3)
	for line, ok := in.ReadLine(); ok; line, ok = in.ReadLine() {
		l.count++
		args[0], args[2] = s.String(line), value.Int(l.count)
		if l.usesFields {
			args[1] = l.fields(line)
		}
		running = true
		s.CallWith(l.body, args)
		running = false
	}
}

func (l *lineLoop) fields(line string) value.Value {
	l.cut = l.cut[:0]
	if l.separator == "" {
		l.cutAtSpace(line)
	} else if line != "" {
		l.cutAtSeparator(line)
	}
	return l.s.List(l.cut...)
}

func (l *lineLoop) keep(line string, from, to int) {
	l.s.Step(1)
	l.cut = append(l.cut, l.s.Substring(line, from, to))
}

func (l *lineLoop) cutAtSeparator(line string) {
	start := 0
	for field := range strings.SplitSeq(line, l.separator) {
		l.keep(line, start, start+len(field))
		start += len(field) + len(l.separator)
	}
}

func (l *lineLoop) cutAtSpace(line string) {
	start := 0
	for i, c := range line {
		if c > ' ' && c < utf8.RuneSelf || !unicode.IsSpace(c) {
			continue
		}
		if i > start {
			l.keep(line, start, i)
		}
		start = i + utf8.RuneLen(c)
	}
	if start < len(line) {
		l.keep(line, start, len(line))
	}
}
