package builtins

import (
	"cmp"
	"errors"
	"iter"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/json"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func webBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(http:request METHOD URL [OPTIONS])", Kinds: "text|symbol text list|table -> table", Fn: sendRequest,
			Doc: "Sends an HTTP request, and returns the status, headers and body of the reply. Options: headers, query, body, json, timeout.",
		},
		{
			Usage: "(url:encode S)", Kinds: "text -> text", Doc: "Escapes a string as a name or a value in a URL's query.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				escaped := m.BuildText()
				addEscaped(&escaped, m.TextArg(args[0]))
				return asText(escaped.Value())
			},
		},
		{
			Usage: "(url:decode S)", Kinds: "text -> text", Doc: "Undoes url:encode: %XX is a byte, and + a space.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				escaped := m.TextArg(args[0])
				m.StepBytes(len(escaped))
				m.Reserve(len(escaped))
				text, err := url.QueryUnescape(escaped)
				if err != nil {
					panic(value.Errorf(value.SyntaxError, "url:decode cannot read %s: %v", m.Brief(args[0]), err))
				}
				return textResult(m, text)
			},
		},
		{
			Usage: "(url:parse S)", Kinds: "text -> table", Fn: urlParts,
			Doc: "Returns the scheme, host, port, path and query of a URL. The path and the query are not decoded.",
		},
	}
}

func addEscaped(escaped *kit.TextBuilder, text string) {
	for text != "" {
		n := min(len(text), 16<<10)
		escaped.Add(url.QueryEscape(text[:n]))
		text = text[n:]
	}
}

func urlArg(m *kit.Kit, v value.Value) *url.URL {
	address, err := url.Parse(checkedName(strings.TrimSpace(m.TextArg(v))))
	if err != nil {
		panic(value.Errorf(value.SyntaxError, "%s is not a URL: %.200v", m.Brief(v), errors.Unwrap(err)))
	}
	return address
}

func urlParts(m *kit.Kit, args []value.Value) value.Value {
	address, port := urlArg(m, args[0]), value.Nil()
	if address.Port() != "" {
		number, err := strconv.ParseUint(address.Port(), 10, 16)
		if err != nil {
			panic(value.Errorf(value.SyntaxError, "%s is not a URL: its port is above 65535", m.Brief(args[0])))
		}
		port = value.Int(int64(number))
	}
	path := cmp.Or(address.Opaque, address.RawPath, address.EscapedPath()) // RawPath is empty if EscapedPath gives what was written.
	return record(m, field{"scheme", textResult(m, address.Scheme)}, field{"host", textResult(m, address.Hostname())},
		field{"port", port}, field{"path", textResult(m, path)}, field{"query", textResult(m, address.RawQuery)})
}

func sendRequest(m *kit.Kit, args []value.Value) value.Value {
	method, _ := wordOf(m, args[0])
	if !isToken(method) {
		panic(m.Expected(`a method such as "GET"`, args[0]))
	}
	address := urlArg(m, args[1])
	if address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "" {
		panic(m.Expected("a URL with http:// or https:// and a host", args[1]))
	}
	o := optionsArg(m, args, 2, "headers", "query", "body", "json", "timeout")
	query, _ := o.get("query")
	address.RawQuery = extendQuery(m, address.RawQuery, query)
	fetch := host.Fetch{
		Method: strings.ToUpper(checkedName(method)), URL: address, Header: http.Header{},
		Body: o.text("body", ""), Timeout: timeoutOption(o, 30*time.Second),
	}
	headers, _ := o.get("headers")
	for name, setting := range eachSetting(m, headers, "headers") {
		addHeader(m, fetch.Header, m.Cons(name, setting))
	}
	if data, given := o.get("json"); given {
		if fetch.Body != "" {
			panic(value.Errorf(value.TypeError, "http:request takes the option body or the option json, not both"))
		}
		fetch.Body = m.TextArg(json.Text(m, data, 0))
		if fetch.Header["Content-Type"] == nil {
			fetch.Header.Set("Content-Type", "application/json")
		}
	}
	reply := m.Host.Fetch(fetch)
	return record(m, field{"status", value.Int(int64(reply.Status))},
		field{"headers", headerTable(m, reply.Header)}, field{"body", textResult(m, reply.Body)})
}

// eachSetting yields the entries of an alist or a table. A name whose value is a list or a vector comes once for each element.
func eachSetting(m *kit.Kit, entries value.Value, what string) iter.Seq2[value.Value, value.Value] {
	return func(yield func(name, setting value.Value) bool) {
		for name, settings := range entriesArg(m, entries, what) {
			if !settings.IsVector() && (!settings.Is(value.KindPair) || m.IsString(settings)) {
				settings = m.List(settings)
			}
			for setting := range m.Each(settings) {
				if !yield(name, setting) {
					return
				}
			}
		}
	}
}

// extendQuery adds entries to a query, in their order.
func extendQuery(m *kit.Kit, query string, entries value.Value) string {
	extended, isEmpty := m.BuildText(), query == ""
	extended.Add(query)
	for key, setting := range eachSetting(m, entries, "a query") {
		name, _ := wordOf(m, key)
		text, ok := wordOf(m, setting)
		if name == "" || !ok {
			panic(m.Expected(`an entry of the query such as ("name" . "value")`, m.Cons(key, setting)))
		}
		if !isEmpty {
			extended.Add("&")
		}
		isEmpty = false
		addEscaped(&extended, name)
		extended.Add("=")
		addEscaped(&extended, text)
	}
	return checkedName(m.TextArg(extended.Value()))
}

// headerTable returns a table of lower-case names, sorted, each with its list of values.
func headerTable(m *kit.Kit, header http.Header) value.Value {
	table := m.NewTable()
	for _, name := range slices.Sorted(maps.Keys(header)) {
		var texts value.ListBuilder
		for _, text := range header[name] {
			texts.Add(&m.Heap, textResult(m, text))
		}
		table.Put(&m.Heap, m.String(strings.ToLower(name)), texts.List())
	}
	return table.Value()
}
