// Package lsp is the language server. It translates between the Language Server
// Protocol and what the scope analysis, the checker and the formatter know.
// It reads files, and neither writes nor evaluates any.
//
// One goroutine reads messages, and another handles them in order. Diagnostics
// are worked out only while no message waits, so a burst of keystrokes costs one
// analysis and a single keystroke waits for no timer.
package lsp

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/tools/lsp/wire"
)

// Options say which language is served.
type Options struct {
	Compat bool // the dialect of --compat
}

// stage is how far a connection has come.
type stage uint8

const (
	starting stage = iota
	running
	shutDown
)

type server struct {
	workspace
	out, log io.Writer
	client   abilities
	stage    stage
	exited   bool
	broken   error // the first failure to write

	arrivals <-chan arrival
	waiting  []arrival // taken from arrivals, and not yet handled
}

// arrival is a message, or the protocol's error for something that is not one.
type arrival struct {
	message jsonrpc2.Message
	fault   error
}

// maxWaiting is how many messages are read ahead of the one being handled.
const maxWaiting = 256

// Serve answers a client until it says exit or its input ends, and returns the
// exit status: 0 if the client has asked for a shutdown first, or else 1.
func Serve(in io.Reader, out, log io.Writer, options Options) int {
	arrivals, done := make(chan arrival, maxWaiting), make(chan struct{})
	defer close(done)
	go receive(in, arrivals, done)

	s := &server{out: out, log: log, arrivals: arrivals}
	s.Options, s.grants = options, host.Grants{Files: true, Environment: true}
	for !s.exited && s.broken == nil {
		next, more := s.next()
		if !more {
			break
		}
		s.handle(next)
	}
	if s.broken != nil {
		s.complain("cannot write to the editor", s.broken)
	} else if s.stage == shutDown {
		return 0
	}
	return 1
}

func receive(in io.Reader, arrivals chan<- arrival, done <-chan struct{}) {
	defer close(arrivals)
	for frames := wire.NewReader(in); ; {
		var next arrival
		switch body, err := frames.Read(); {
		case errors.Is(err, wire.ErrMalformed):
			next.fault = jsonrpc2.NewError(jsonrpc2.ParseError, err.Error())
		case err != nil:
			return
		default:
			next.message, next.fault = jsonrpc2.DecodeMessage(body)
		}
		select {
		case arrivals <- next:
		case <-done:
			return
		}
	}
}

// next returns the next message, and publishes diagnostics while there is none.
func (s *server) next() (next arrival, more bool) {
	for s.readAhead(); len(s.waiting) == 0; s.readAhead() {
		doc := s.unpublished()
		if doc == nil || s.stage != running {
			next, more = <-s.arrivals
			return next, more
		}
		if err := guard(func() error { return s.publish(doc) }); err != nil {
			s.complain("cannot check "+doc.path, err)
		}
	}
	next, s.waiting = s.waiting[0], s.waiting[1:]
	return next, true
}

func (s *server) readAhead() {
	for len(s.arrivals) > 0 && len(s.waiting) < maxWaiting {
		s.waiting = append(s.waiting, <-s.arrivals)
	}
}

func (s *server) handle(next arrival) {
	if next.fault != nil {
		s.send(jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, next.fault))
		return
	}
	switch message := next.message.(type) {
	case *jsonrpc2.Call:
		var result []byte
		err := guard(func() (err error) {
			result, err = s.answer(message)
			return err
		})
		s.send(jsonrpc2.NewResponse(message.ID(), result, err))
	case *jsonrpc2.Notification:
		if err := guard(func() error { return s.takeNotice(message) }); err != nil {
			s.complain(message.Method(), err)
		}
	}
}

// isCancelled reports whether the client has withdrawn a request while it waited.
func (s *server) isCancelled(id jsonrpc2.ID) bool {
	return slices.ContainsFunc(s.waiting, func(later arrival) bool {
		notice, ok := later.message.(*jsonrpc2.Notification)
		var params protocol.CancelParams
		if !ok || notice.Method() != protocol.MethodCancelRequest || decode(notice.Params(), &params) != nil {
			return false
		}
		switch cancelled := params.ID.(type) {
		case protocol.Integer:
			return id == jsonrpc2.NewNumberID(int64(cancelled))
		case protocol.String:
			return id == jsonrpc2.NewStringID(string(cancelled))
		}
		return false
	})
}

// guard turns a fault in the server into an error, so that it costs one answer and not the connection.
func guard(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", fault)
		}
	}()
	return work()
}

func (s *server) send(message jsonrpc2.Message) {
	if s.broken == nil {
		s.broken = wire.Write(s.out, jsonrpc2.AppendMessage(nil, message))
	}
}

func notify[Params any](s *server, method string, params *Params) error {
	encoded, err := protocol.Marshal(params)
	if err == nil {
		s.send(jsonrpc2.NewNotification(method, encoded))
	}
	return err
}

// complain writes to the log, which editors keep. It is for what has no request to answer.
func (s *server) complain(about string, err error) {
	_, _ = fmt.Fprintf(s.log, "mnml: %s: %v\n", about, err)
}
