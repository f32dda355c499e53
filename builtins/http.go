package builtins

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func httpBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(http/get HOST SERVICE PATH F)", Kinds: "text text|integer text function -> any", Callback: kit.Returned,
			Doc: "Sends a GET request, and returns (F CODE MESSAGE HEADERS), called with the body as the current input.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				fn := m.Callable(args[3])
				response, restore := m.Host.Get(hostArg(m, args[0]), serviceArg(m, args[1]), m.TextArg(args[2]))
				defer restore()
				return m.Apply(fn, m.String(response.Code), textResult(m, response.Message), headerList(m, response.Header))
			},
		},
		{
			Usage: "(http/serve PORT F [HOST])", Kinds: "integer function text -> any",
			Doc: "Answers requests with (F METHOD PATH HEADERS BODY), which returns 'NOT_FOUND, a string or (STATUS HEADERS BODY).",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				port, fn := portArg(m, args[0]), m.Callable(args[1])
				panic(m.Host.Serve(interfaceArg(m, args[2:]), port, func(r host.Request) host.Reply { return answer(m, fn, r) }))
			},
		},
	}
}

// headerList returns headers as an alist of strings, sorted by name.
func headerList(m *kit.Kit, header http.Header) value.Value {
	var list value.ListBuilder
	for _, name := range slices.Sorted(maps.Keys(header)) {
		for _, text := range header[name] {
			list.Add(&m.Heap, m.Cons(m.String(name), textResult(m, text)))
		}
	}
	return list.List()
}

// answer calls a handler. An error that a program could catch becomes a 500 and a line on standard error.
func answer(m *kit.Kit, handler value.Value, r host.Request) (reply host.Reply) {
	_, err := m.Try(func() value.Value {
		reply = replyOf(m, m.Apply(handler, m.String(r.Method), m.String(r.Path), headerList(m, r.Header), textResult(m, r.Body)))
		return value.Nil()
	})
	if err == nil {
		return reply
	}
	if !err.Kind.Catchable() {
		panic(err)
	}
	line := fmt.Sprintf("%v (answering %s %s)", err, r.Method, r.Path)
	if at, ok := m.Sources.Locate(err.Pos); ok {
		line = fmt.Sprintf("%s:%d:%d: %s", at.Source.Name, at.Line, at.Column, line)
	}
	m.Host.Flush()
	m.Host.Stderr.PutString(oneLine(line) + "\n")
	m.Host.Stderr.Flush()
	return host.StatusReply(http.StatusInternalServerError)
}

func isControl(c rune) bool { return c < ' ' && c != '\t' || c == 0x7F }

// oneLine keeps a client's text from forging lines in a log.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if isControl(c) {
			return ' '
		}
		return c
	}, text)
}

func replyOf(m *kit.Kit, result value.Value) host.Reply {
	if result.Is(value.KindSymbol) && result.Symbol().Name == "NOT_FOUND" {
		return host.StatusReply(http.StatusNotFound)
	}
	if text, ok := m.Text(result); ok {
		return host.Reply{Status: http.StatusOK, Body: text}
	}
	if n, end := m.Measure(result); n != 3 || !end.IsNil() {
		panic(m.Expected("its handler to return NOT_FOUND, a string or (STATUS HEADERS BODY)", result))
	}
	parts := m.Slice(result)
	word, _ := wordOf(m, parts[0])
	status, err := strconv.Atoi(word)
	if err != nil || status < 200 || status > 599 {
		panic(m.Expected("a status from 200 to 599", parts[0]))
	}
	return host.Reply{Status: status, Header: headerOf(m, parts[1]), Body: m.TextArg(parts[2])}
}

func headerOf(m *kit.Kit, list value.Value) http.Header {
	header := http.Header{}
	for entry := range m.Items(m.ListArg(list)) {
		addHeader(m, header, entry)
	}
	return header
}

// addHeader refuses a name or a value that could make another header.
func addHeader(m *kit.Kit, header http.Header, entry value.Value) {
	key, setting, _ := m.Split(entry)
	name, _ := wordOf(m, key)
	text, ok := wordOf(m, setting)
	if !ok || !isToken(name) {
		panic(m.Expected(`a header such as ("Name" . "value")`, entry))
	}
	if strings.ContainsFunc(text, isControl) {
		panic(m.Expected("a header without line breaks or other control characters", entry))
	}
	header.Add(name, text)
}

// isToken reports whether a word can be a method or the name of a header.
func isToken(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(c rune) bool {
		return c <= ' ' || c > '~' || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, c)
	})
}
