package builtins

import (
	"cmp"
	"errors"
	"io"
	"iter"

	"github.com/mnml/mnml/internal/csv"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file turns the rows of package csv into values and back.

func csvBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(csv:rows S [OPTIONS])", Doc: "Reads CSV as a list of rows, each a list of strings. Options: sep, skip, encoding.",
			Kinds: "text list|table -> list", Fn: csvRows,
		},
		{
			Usage: "(csv:records S [OPTIONS])", Kinds: "text list|table -> list", Fn: csvRecords,
			Doc: "Reads CSV as a list of tables, keyed by the strings of the header. Options: sep, skip, encoding.",
		},
		{
			Usage: "(csv:each F [OPTIONS])", Kinds: "function list|table -> any", Callback: kit.Discarded, Fn: csvEach,
			Doc: "Calls F with each record of the current input, in constant memory, and returns the last result. Options: sep, skip, encoding.",
		},
		{
			Usage: "(csv:text ROWS [OPTIONS])", Kinds: "seq list|table -> text", Fn: csvText,
			Doc: "Returns lists, or tables under a header, as CSV; a formula gets a leading apostrophe. Options: sep, header, raw.",
		},
	}
}

// nameOption returns an option that is a string, a character or a symbol as text. It is empty if the option is not given.
func nameOption(o options, name, what string) string {
	v, _ := o.get(name)
	if !v.Is(value.KindChar) && !v.Is(value.KindSymbol) && !o.m.IsString(v) {
		panic(o.expected(name, what))
	}
	if v.IsNil() {
		return ""
	}
	return plainText(o.m, v)
}

func separatorOption(o options) string {
	const what = "one character other than a quote or a line end"
	separator := nameOption(o, "sep", what)
	if separator != "" && !csv.IsSeparator(separator) {
		panic(o.expected("sep", what))
	}
	return separator
}

func csvReadingOptions(m *kit.Kit, args []value.Value) csv.Options {
	const anEncoding = "an encoding such as utf-8, utf-16le, windows-1252, latin-1 or mac-roman"
	o := optionsArg(m, args, 1, "sep", "skip", "encoding")
	read := csv.Options{Separator: separatorOption(o), Skip: o.count("skip", 0), SkipGiven: o.flag("skip")}
	if name := nameOption(o, "encoding", anEncoding); name != "" {
		if read.Encoding = csv.EncodingNamed(name); read.Encoding == nil {
			panic(o.expected("encoding", anEncoding))
		}
	}
	return read
}

// csvGoesOn reports whether a read found something, and raises a fault of the input as a syntax error.
func csvGoesOn(err error, place string) bool {
	if err != nil && !errors.Is(err, io.EOF) {
		panic(value.Errorf(value.SyntaxError, "%s at %s", place, err))
	}
	return err == nil
}

func csvRows(m *kit.Kit, args []value.Value) value.Value {
	var rows value.ListBuilder
	reader, err := csv.NewReader(csv.NewText(m.TextArg(args[0])), m, csvReadingOptions(m, args))
	for csvGoesOn(err, "CSV") {
		var fields []string
		if fields, _, err = reader.Row(); err == nil {
			var row value.ListBuilder
			for _, field := range fields {
				row.Add(&m.Heap, textResult(m, field))
			}
			rows.Add(&m.Heap, row.List())
		}
	}
	return asList(rows.List())
}

func csvRecords(m *kit.Kit, args []value.Value) value.Value {
	var records value.ListBuilder
	for record := range readRecords(m, csv.NewText(m.TextArg(args[0])), csvReadingOptions(m, args), "CSV") {
		records.Add(&m.Heap, record)
	}
	return asList(records.List())
}

func csvEach(m *kit.Kit, args []value.Value) (last value.Value) {
	fn, read, input := m.Callback(args[0]), csvReadingOptions(m, args), m.Host.In
	read.LinesRead = input.LineNumber() - 1
	for record := range readRecords(m, input, read, "CSV in "+input.Name()) {
		last = fn.Call1(record)
	}
	input.EndSeen()
	return last
}

// readRecords yields a table for each record. Errors call the source place.
func readRecords(m *kit.Kit, source csv.Source, read csv.Options, place string) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		records, err := csv.NewRecords(source, m, read)
		csvGoesOn(err, place)
		keys := m.NewVector(0)
		for _, name := range records.Names {
			if name != "" {
				keys.Push(&m.Heap, m.String(name))
			}
		}
		layout, _ := m.NewLayout(keys.Items) // The reader has refused a repeated name.
		for {
			fields, unnamed, err := records.Next()
			if !csvGoesOn(err, place) {
				return
			}
			record, values := m.NewRecord(&layout)
			for i, field := range fields {
				if records.Names[i] != "" {
					values[0], values = textResult(m, field), values[1:]
				}
			}
			if unnamed != "" {
				record.Put(&m.Heap, textResult(m, ""), m.String(unnamed))
			}
			if !yield(record.Value()) {
				return
			}
		}
	}
}

func csvText(m *kit.Kit, args []value.Value) value.Value {
	o, out := optionsArg(m, args, 1, "sep", "header", "raw"), m.BuildText()
	w := csv.Writer{Separator: cmp.Or(separatorOption(o), ","), Raw: o.flag("raw"), Add: out.Add}
	rows := listOfArg(m, args[0])
	header, _ := o.get("header")
	if startsAsText(header) && !header.IsNil() || !header.IsList() && !isIndexed(header) {
		panic(o.expected("header", "a list of names"))
	}
	fromTables := isKeyed(m.Car(rows))
	if header.IsNil() && fromTables {
		header = keysOfAll(m, rows)
	}
	if !header.IsNil() {
		writeCSVRow(m, &w, header)
	}
	for row := range m.Items(rows) {
		switch {
		case isKeyed(row) != fromTables:
			panic(m.Expected("rows that are all tables or all lists", row))
		case fromTables:
			for key := range m.Each(header) {
				cell, _ := row.Object().Get(&m.Heap, key)
				w.Field(cellText(m, cell))
			}
			w.EndRow()
		default:
			writeCSVRow(m, &w, row)
		}
	}
	return asText(out.Value())
}

// keysOfAll returns the keys of the rows that have any, in order of appearance.
func keysOfAll(m *kit.Kit, rows value.Value) value.Value {
	keys := m.NewTable()
	for row := range m.Items(rows) {
		if isKeyed(row) {
			for key := range row.Object().Entries(&m.Heap) {
				m.Step(1)
				keys.Put(&m.Heap, key, value.Nil())
			}
		}
	}
	return listEntries(m, keys.Value(), keyOfEntry)
}

func writeCSVRow(m *kit.Kit, w *csv.Writer, row value.Value) {
	if !row.IsList() && !isIndexed(row) {
		panic(m.Expected("each row to be a list of fields", row))
	}
	// A character would be a string that stands for a row, or for the end of one, as in ("name" . "Ann").
	for cells := m.Walk(listOfArg(m, row)); !cells.Rest.IsNil(); {
		cell, ok := cells.Next()
		if !ok || cell.Is(value.KindChar) {
			panic(m.Expected("each row to be a list of fields, not a string or a pair", row))
		}
		w.Field(cellText(m, cell))
	}
	w.EndRow()
}

func cellText(m *kit.Kit, cell value.Value) string {
	if s, ok := m.Text(cell); ok {
		return s
	}
	if cell.IsCell() || cell.IsObject() || kit.IsCallable(cell) {
		panic(m.Expected("each field to be a string, a number or a symbol", cell))
	}
	return plainText(m, cell)
}
