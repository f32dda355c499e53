package lsp

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/tools/lsp/wire"
)

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func request(id int, method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc": "2.0", "id": %d, "method": %q, "params": %s}`, id, method, params))
}

func notification(method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc": "2.0", "method": %q, "params": %s}`, method, params))
}

func initialization() string { return request(0, "initialize", `{"capabilities": {}}`) }

func farewell() string { return request(99, "shutdown", "null") + notification("exit", "null") }

// converse gives a server its whole input, and returns each response as its id and "ok" or its error's code.
func converse(t *testing.T, input string) (responses []string, log string, status int) {
	var out, errs strings.Builder
	status = Serve(strings.NewReader(input), &out, &errs, Options{})
	for frames := wire.NewReader(strings.NewReader(out.String())); ; {
		body, err := frames.Read()
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			return responses, errs.String(), status
		}
		message, err := jsonrpc2.DecodeMessage(body)
		require.NoError(t, err)
		if response, ok := message.(*jsonrpc2.Response); ok {
			id, outcome := "null", "ok"
			if number, ok := response.ID().Number(); ok {
				id = fmt.Sprint(number)
			}
			if fault, ok := errors.AsType[*jsonrpc2.Error](response.Err()); ok {
				outcome = fmt.Sprint(int(fault.Code))
			}
			responses = append(responses, id+" "+outcome)
		}
	}
}

func TestTheServerOutlivesABadMessage(t *testing.T) {
	const place = `{"textDocument": {"uri": "file:///closed.l"}, "position": {"line": 0, "character": 0}}`
	for name, test := range map[string]struct{ input, response, log string }{
		"not JSON":              {input: frame(`{"jsonrpc": `), response: "null -32700"},
		"an empty body":         {input: frame(""), response: "null -32700"},
		"no length":             {input: "Content-Type: text\r\n\r\n{}", response: "null -32700"},
		"a batch":               {input: frame(`[]`), response: "null -32600"},
		"no method":             {input: frame(`{"jsonrpc": "2.0", "id": 1}`), response: "null -32600"},
		"another version":       {input: frame(`{"jsonrpc": "1.0", "id": 1, "method": "shutdown"}`), response: "null -32600"},
		"an unknown method":     {input: request(1, "textDocument/dance", "{}"), response: "1 -32601"},
		"no parameters":         {input: request(1, "textDocument/hover", "null"), response: "1 -32602"},
		"a wrong type":          {input: request(1, "textDocument/hover", `{"position": "here"}`), response: "1 -32602"},
		"a negative line":       {input: request(1, "textDocument/hover", `{"position": {"line": -1}}`), response: "1 -32602"},
		"a closed document":     {input: request(1, "textDocument/hover", place), response: "1 -32602"},
		"a second initialize":   {input: request(1, "initialize", "{}"), response: "1 -32600"},
		"an unknown notice":     {input: notification("$/dance", "{}")},
		"an unasked response":   {input: frame(`{"jsonrpc": "2.0", "id": 7, "result": null}`)},
		"a change when closed":  {input: notification("textDocument/didChange", place), log: `"file:///closed.l" is not open`},
		"an open without a URI": {input: notification("textDocument/didOpen", "{}"), log: "has no URI"},
	} {
		t.Run(name, func(t *testing.T) {
			responses, log, status := converse(t, initialization()+test.input+farewell())
			want := []string{"0 ok", "99 ok"}
			if test.response != "" {
				want = []string{"0 ok", test.response, "99 ok"}
			}
			assert.Equal(t, want, responses)
			assert.Equal(t, test.log == "", log == "", log)
			assert.Contains(t, log, test.log)
			assert.Zero(t, status)
		})
	}
}

func TestAfterAnUnreadableChangeNoEditIsMade(t *testing.T) {
	const document = `{"textDocument": {"uri": "untitled:a", "text": "( a )"}`
	for change, want := range map[string]string{
		`{"text": "( b )"}`: "1 ok",
		`{"text": "b", "range": {"start": {"line": -1}}}`: "1 -32602",
		`{"text": "b", "range": 3}`:                       "1 -32602",
		`null`:                                            "1 -32602",
	} {
		responses, _, _ := converse(t, initialization()+notification("textDocument/didOpen", document+"}")+
			notification("textDocument/didChange", document+`, "contentChanges": [`+change+"]}")+
			request(1, "textDocument/formatting", document+"}"))
		assert.Equal(t, []string{"0 ok", want}, responses, change)
	}
}

func TestTheOrderOfAConnection(t *testing.T) {
	symbols := request(1, "workspace/symbol", `{"query": ""}`)
	responses, _, status := converse(t, symbols+initialization()+symbols+request(2, "shutdown", "null")+symbols)
	assert.Equal(t, []string{"1 -32002", "0 ok", "1 ok", "2 ok", "1 -32600"}, responses)
	assert.Zero(t, status)

	responses, _, status = converse(t, initialization()+notification("exit", "null")+symbols)
	assert.Equal(t, []string{"0 ok"}, responses)
	assert.Equal(t, 1, status, "an exit without a shutdown")

	_, _, status = converse(t, initialization()+"Content-Length: 100\r\n\r\n{")
	assert.Equal(t, 1, status, "an editor that has gone")
}

func TestTheServerEndsWhenItCannotWrite(t *testing.T) {
	_, out := io.Pipe()
	require.NoError(t, out.Close())
	var log strings.Builder
	assert.Equal(t, 1, Serve(strings.NewReader(initialization()+farewell()), out, &log, Options{}))
	assert.Contains(t, log.String(), "cannot write to the editor")
}

func TestARequestThatWasCancelledWhileItWaitedIsDropped(t *testing.T) {
	s := &server{stage: running, waiting: []arrival{{message: jsonrpc2.NewNotification("$/cancelRequest", []byte(`{"id": 1}`))}}}
	_, err := s.answer(jsonrpc2.NewCall(jsonrpc2.NewNumberID(1), "workspace/symbol", []byte("{}")))
	require.ErrorIs(t, err, protocol.ErrRequestCancelled)
	_, err = s.answer(jsonrpc2.NewCall(jsonrpc2.NewNumberID(2), "workspace/symbol", []byte("{}")))
	require.NoError(t, err)
}

func TestAFaultCostsOneAnswer(t *testing.T) {
	assert.ErrorIs(t, guard(func() error { panic("a fault") }), jsonrpc2.ErrInternal)
}

func TestPositionsFollowTheClientsOffer(t *testing.T) {
	for offer, want := range map[string]string{
		``:                            "main.l:2:14 x",
		`"utf-8", "utf-16"`:           "main.l:2:17 x",
		`"ebcdic", "utf-32", "utf-8"`: "main.l:2:13 x",
	} {
		e := newEditorWith(t, Options{}, `{"general": {"positionEncodings": [`+offer+`]}}`)
		e.open("main.l", "# 😀\r\n\"é😀\" (def f(x) \"😀😀\" ‸x)\r\n")
		assert.Equal(t, []string{want}, e.definition(), offer)
	}
}

func TestFilesAreWatchedIfTheClientCan(t *testing.T) {
	for capabilities, want := range map[string][]string{
		`{}`: nil,
		`{"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}`: {"client/registerCapability"},
	} {
		e := newEditorWith(t, Options{}, capabilities).open("main.l", "")
		e.hover()
		assert.Equal(t, want, e.Requested)
	}
}
