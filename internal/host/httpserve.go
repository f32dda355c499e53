package host

import (
	"context"
	"errors"
	"io"
	"log"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/mnml/mnml/value"
)

const (
	maxRequestBody = 8 << 20
	maxHeaderBytes = 64 << 10
	// Bodies wait in memory for their turn, so only a few large ones are taken in at a time.
	smallBody, maxLargeBodies = 64 << 10, 4
)

// Request is what a client asked for.
type Request struct {
	Method, Path string
	Header       http.Header
	Body         string
}

// Reply is the answer to a request.
type Reply struct {
	Status int
	Header http.Header
	Body   string
}

// StatusReply is the plain answer for a status.
func StatusReply(status int) Reply {
	return Reply{Status: status, Body: http.StatusText(status) + "\n"}
}

// exchange is a request on its way to the interpreter.
type exchange struct {
	request Request
	reply   chan Reply
}

// frontDesk takes in requests on the server's goroutines, so that a slow client holds up no other.
type frontDesk struct {
	queue    chan exchange
	large    chan struct{}
	activity chan<- struct{}
	closed   chan struct{}
	patience time.Duration
}

// Serve answers HTTP requests, one at a time and on the caller's goroutine, until an error is raised.
// If it returns, that is with the error to raise.
func (h *Host) Serve(hostName string, port int, handle func(Request) Reply) *value.Error {
	socket := h.listen(hostName, port)
	desk := &frontDesk{
		queue: make(chan exchange, 1), large: make(chan struct{}, maxLargeBodies),
		activity: h.activity, closed: make(chan struct{}), patience: h.patience,
	}
	server := &http.Server{
		Handler: desk, MaxHeaderBytes: maxHeaderBytes, ErrorLog: log.New(io.Discard, "", 0),
		ReadHeaderTimeout: h.patience, ReadTimeout: h.patience, IdleTimeout: h.patience,
	}
	serving := start(h, func() (struct{}, error) { return struct{}{}, server.Serve(socket) })
	defer func() {
		close(desk.closed)
		ctx, cancel := context.WithTimeout(context.Background(), graceTime) // for replies on their way
		defer cancel()
		_ = server.Shutdown(ctx)
		_ = server.Close()
		<-serving.done
	}()
	for !serving.finished() {
		select {
		case next := <-desk.queue:
			h.interpreter.StepBytes(len(next.request.Body))
			reply := handle(next.request)
			h.Flush()
			next.reply <- reply
		default:
			h.interpreter.Await(h.activity)
		}
	}
	return Failure(serving.err, "cannot serve on %s", socket.Addr())
}

func (d *frontDesk) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	reply := d.answer(w, r)
	for name, values := range reply.Header {
		w.Header()[name] = values
	}
	completeHeader(w.Header(), r.Method, reply)
	control := http.NewResponseController(w)
	w.WriteHeader(reply.Status)
	for body := reply.Body; ; {
		n := min(len(body), bufferSize)
		_ = control.SetWriteDeadline(time.Now().Add(d.patience))
		if _, err := io.WriteString(w, body[:n]); err != nil || n == len(body) {
			return
		}
		body = body[n:]
	}
}

// completeHeader adds the length of a reply, and its type unless the handler has named one.
func completeHeader(header http.Header, method string, reply Reply) {
	header.Del("Transfer-Encoding") // How the body is framed is the server's business.
	if method != http.MethodHead || reply.Body != "" {
		header.Set("Content-Length", strconv.Itoa(len(reply.Body)))
	} else if _, err := strconv.ParseUint(header.Get("Content-Length"), 10, 63); err != nil {
		// A handler that leaves out the body for HEAD is the only one who knows the length.
		header.Del("Content-Length")
	}
	if header["Content-Type"] == nil && reply.Status != http.StatusNoContent {
		header.Set("Content-Type", contentType(reply.Body))
		header.Set("X-Content-Type-Options", "nosniff")
	}
}

// contentType takes only a whole page for HTML, so that a user's text that a handler echoes stays text.
func contentType(body string) string {
	body = strings.TrimLeft(strings.TrimPrefix(body, markUTF8), " \t\r\n\f")
	for _, opening := range []string{"<!doctype html", "<html"} {
		if strings.EqualFold(body[:min(len(body), len(opening))], opening) {
			return "text/html; charset=utf-8"
		}
	}
	return "text/plain; charset=utf-8"
}

// sentPath returns the path and the query byte for byte as the client sent
// them. Package url may decode a path and encode it again, which turns %2F into a slash.
func sentPath(r *http.Request) string {
	_, address, isWholeURL := strings.Cut(r.RequestURI, "://") // Clients of a proxy send those.
	if !isWholeURL || !r.URL.IsAbs() {
		return r.RequestURI
	}
	if i := strings.IndexAny(address, "/?"); i >= 0 {
		return "/" + strings.TrimPrefix(address[i:], "/")
	}
	return "/"
}

func (d *frontDesk) answer(w http.ResponseWriter, r *http.Request) Reply {
	if r.ContentLength > maxRequestBody {
		return StatusReply(http.StatusRequestEntityTooLarge)
	}
	var body strings.Builder
	_, err := io.Copy(&body, io.LimitReader(r.Body, smallBody))
	if err == nil && body.Len() == smallBody {
		select {
		case d.large <- struct{}{}:
			defer func() { <-d.large }()
		case <-d.closed:
			return StatusReply(http.StatusServiceUnavailable)
		}
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(d.patience)) // the wait was not the client's fault
		_, err = io.Copy(&body, http.MaxBytesReader(w, r.Body, maxRequestBody-smallBody))
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return StatusReply(http.StatusRequestEntityTooLarge)
	} else if err != nil {
		return StatusReply(http.StatusBadRequest)
	}
	header := r.Header.Clone()
	header.Set("Host", r.Host)
	return d.submit(Request{r.Method, sentPath(r), header, body.String()})
}

func (d *frontDesk) submit(request Request) Reply {
	next := exchange{request, make(chan Reply, 1)}
	select {
	case d.queue <- next:
		notify(d.activity)
	case <-d.closed:
	}
	select {
	case reply := <-next.reply:
		return reply
	case <-d.closed:
	}
	if len(next.reply) > 0 { // it was answered just before the end
		return <-next.reply
	}
	return StatusReply(http.StatusServiceUnavailable)
}
