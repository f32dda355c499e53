package builtins

import (
	"strconv"
	"strings"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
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
	return builtin{Usage: usage, Doc: doc, Kinds: "any -> any", Fn: func(m *kit.Kit, args []value.Value) (last value.Value) {
		out, style := m.Host.Out, printer.Plain
		if readable {
			style = m.PrintStyle()
		}
		for i, arg := range args {
			if readable && i > 0 {
				out.PutString(" ")
			}
			put(m, out, arg, style)
			last = arg
		}
		out.PutString(ending)
		out.Done()
		return last
	}}
}

// put prints a value. The commonest ones go straight into the output's buffer.
func put(m *kit.Kit, out *host.Output, v value.Value, style printer.Style) {
	var scratch [24]byte
	switch text, packed := v.Packed(); {
	case v.IsInt():
		out.Put(strconv.AppendInt(scratch[:0], v.Int(), 10))
	case style == printer.Plain && packed:
		m.StepBytes(len(text))
		out.PutString(text)
	case style == printer.Plain && v.Is(value.KindChar):
		out.Put(value.AppendChar(scratch[:0], v.Char()))
	default:
		printer.Write(&m.Heap, v, style, out.Put)
	}
}

// render returns values printed one after another, within the memory budget.
func render(m *kit.Kit, style printer.Style, values ...value.Value) string {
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
func plainText(m *kit.Kit, v value.Value) string {
	if s, ok := v.Packed(); ok {
		m.StepBytes(len(s))
		return s
	}
	return render(m, printer.Plain, v)
}
