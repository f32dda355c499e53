// Package client is the editor's side of the Language Server Protocol, for the
// server's tests and benchmark. It touches only the streams that it is given.
package client

import (
	"fmt"
	"io"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/internal/tools/lsp/wire"
)

// Client sends one message at a time, and reads only while it waits for an answer.
type Client struct {
	// Shown holds the messages that the server has asked to show, and Requested the methods that it has called.
	Shown, Requested []string

	toServer   io.Writer
	fromServer *wire.Reader
	calls      int64
	published  []protocol.PublishDiagnosticsParams // and not yet taken
}

// New returns a client of the server at the other end of two streams.
func New(toServer io.Writer, fromServer io.Reader) *Client {
	return &Client{toServer: toServer, fromServer: wire.NewReader(fromServer)}
}

// Notify sends a notification.
func Notify[Params any](c *Client, method string, params Params) error {
	encoded, err := protocol.Marshal(&params)
	if err != nil {
		return err
	}
	return wire.Write(c.toServer, jsonrpc2.AppendNotification(nil, method, encoded))
}

// Call sends a request and waits for its result.
func Call[Result, Params any](c *Client, method string, params Params) (result Result, err error) {
	encoded, err := protocol.Marshal(&params)
	if err != nil {
		return result, err
	}
	c.calls++
	id := jsonrpc2.NewNumberID(c.calls)
	if err := wire.Write(c.toServer, jsonrpc2.AppendCall(nil, id, method, encoded)); err != nil {
		return result, err
	}
	for {
		switch response, err := c.receive(); {
		case err != nil:
			return result, err
		case response == nil:
		case response.ID() != id:
			return result, fmt.Errorf("%s got the response to %v", method, response.ID())
		case response.Err() != nil:
			return result, response.Err()
		default:
			err := protocol.Unmarshal(response.Result(), &result)
			return result, err
		}
	}
}

// Diagnostics waits for the next diagnostics of a document that are of a version or a later one.
func (c *Client) Diagnostics(document uri.URI, version int32) ([]protocol.Diagnostic, error) {
	for i := 0; ; i++ {
		for i == len(c.published) {
			if _, err := c.receive(); err != nil {
				return nil, err
			}
		}
		next := c.published[i]
		if theirs, _ := next.Version.Get(); next.URI == document && theirs >= version {
			c.published = append(c.published[:i], c.published[i+1:]...)
			return next.Diagnostics, nil
		}
	}
}

// receive reads a message. It returns a response, and keeps anything else.
func (c *Client) receive() (*jsonrpc2.Response, error) {
	body, err := c.fromServer.Read()
	if err != nil {
		return nil, err
	}
	message, err := jsonrpc2.DecodeMessage(body)
	switch message := message.(type) {
	case *jsonrpc2.Response:
		return message, nil
	case *jsonrpc2.Call:
		c.Requested = append(c.Requested, message.Method())
		err = wire.Write(c.toServer, jsonrpc2.AppendResponse(nil, message.ID(), []byte("null"), nil))
	case *jsonrpc2.Notification:
		err = c.keep(message)
	}
	return nil, err
}

func (c *Client) keep(notice *jsonrpc2.Notification) (err error) {
	switch notice.Method() {
	case protocol.MethodTextDocumentPublishDiagnostics:
		var params protocol.PublishDiagnosticsParams
		err = protocol.Unmarshal(notice.Params(), &params)
		c.published = append(c.published, params)
	case protocol.MethodWindowShowMessage:
		var params protocol.ShowMessageParams
		err = protocol.Unmarshal(notice.Params(), &params)
		c.Shown = append(c.Shown, params.Message)
	}
	return err
}
