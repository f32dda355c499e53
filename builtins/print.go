package builtins

import (
	"strings"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

func printBuiltins() []builtin {
	return []builtin{
		printing("(prin [X ...])", "Writes its arguments as text, and returns the last.", false, ""),
		printing("(prinl [X ...])", "Is prin, and ends the line.", false, "\n"),
		printing("(print [X ...])", "Writes its arguments as they read back, with spaces between, and returns the last.", true, ""),
		printing("(printl [X ...])", "Is print, and ends the line.", true, "\n"),
	}
}

func printing(usage, doc string, readable bool, ending string) builtin {
	return builtin{Usage: usage, Doc: doc, Fn: func(m *machine.Machine, args []value.Value) (last value.Value) {
		out, style := m.Host.Out, printer.Plain
		if readable {
			style = m.PrintStyle()
		}
		for i, arg := range args {
			if readable && i > 0 {
				out.Put([]byte{' '})
			}
			printer.Write(&m.Heap, arg, style, out.Put)
			last = arg
		}
		out.Put([]byte(ending))
		out.Done()
		return last
	}}
}

// render returns values printed one after another, within the memory budget.
func render(m *machine.Machine, style printer.Style, values ...value.Value) string {
	var text strings.Builder
	for _, v := range values {
		printer.Write(&m.Heap, v, style, func(piece []byte) {
			m.Reserve(text.Len() + len(piece))
			text.Write(piece)
		})
	}
	return text.String()
}

// plainText returns a value as prin writes it.
func plainText(m *machine.Machine, v value.Value) string {
	if s, ok := v.Packed(); ok {
		m.StepBytes(len(s))
		return s
	}
	return render(m, printer.Plain, v)
}
