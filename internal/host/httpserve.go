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
	// A body stays in memory until its request is handled, so only a few large ones are read at a time.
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

// requestQueue reads requests on the server's goroutines, so that a slow client holds up no other.
type requestQueue struct {
	waiting     chan exchange
	large       chan struct{}
	activity    chan<- struct{}
	closed      chan struct{}
	idleTimeout time.Duration
}

// Serve answers HTTP requests, one at a time and on the caller's goroutine, until an error is raised.
// If it returns, that is with the error to raise.
func (h *Host) Serve(hostName string, port int, handle func(Request) Reply) *value.Error {
	socket := h.listen(hostName, port)
	requests := &requestQueue{
		waiting: make(chan exchange, 1), large: make(chan struct{}, maxLargeBodies),
		activity: h.activityChannel(), closed: make(chan struct{}), idleTimeout: h.idleTimeout,
	}
	server := &http.Server{
		Handler: requests, MaxHeaderBytes: maxHeaderBytes, ErrorLog: log.New(io.Discard, "", 0),
		ReadHeaderTimeout: h.idleTimeout, ReadTimeout: h.idleTimeout, IdleTimeout: h.idleTimeout,
	}
	serving := start(h, func() (struct{}, error) { return struct{}{}, server.Serve(socket) })
	defer func() {
		close(requests.closed)
		ctx, cancel := context.WithTimeout(context.Background(), gracePeriod) // Replies that are being sent may finish.
		defer cancel()
		_ = server.Shutdown(ctx)
		_ = server.Close()
		<-serving.done
	}()
	for !serving.finished() {
		select {
		case next := <-requests.waiting:
			h.interpreter.StepBytes(len(next.request.Body))
			reply := handle(next.request)
			h.Flush()
			next.reply <- reply
		default:
			h.interpreter.Await(h.activityChannel())
		}
	}
	return Failure(serving.err, "cannot serve on %s", socket.Addr())
}

func (q *requestQueue) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	reply := q.answer(w, r)
	for name, values := range reply.Header {
		w.Header()[name] = values
	}
	completeHeader(w.Header(), r.Method, reply)
	control := http.NewResponseController(w)
	w.WriteHeader(reply.Status)
	for body := reply.Body; ; {
		n := min(len(body), bufferSize)
		_ = control.SetWriteDeadline(time.Now().Add(q.idleTimeout))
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

func (q *requestQueue) answer(w http.ResponseWriter, r *http.Request) Reply {
	if r.ContentLength > maxRequestBody {
		return StatusReply(http.StatusRequestEntityTooLarge)
	}
	var body strings.Builder
	_, err := io.Copy(&body, io.LimitReader(r.Body, smallBody))
	if err == nil && body.Len() == smallBody {
		select {
		case q.large <- struct{}{}:
			defer func() { <-q.large }()
		case <-q.closed:
			return StatusReply(http.StatusServiceUnavailable)
		}
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(q.idleTimeout)) // The time in the queue does not count against the client.
		_, err = io.Copy(&body, http.MaxBytesReader(w, r.Body, maxRequestBody-smallBody))
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return StatusReply(http.StatusRequestEntityTooLarge)
	} else if err != nil {
		return StatusReply(http.StatusBadRequest)
	}
	header := r.Header.Clone()
	header.Set("Host", r.Host)
	return q.submit(Request{r.Method, sentPath(r), header, body.String()})
}

func (q *requestQueue) submit(request Request) Reply {
	next := exchange{request, make(chan Reply, 1)}
	select {
	case q.waiting <- next:
		notify(q.activity)
	case <-q.closed:
	}
	select {
	case reply := <-next.reply:
		return reply
	case <-q.closed:
	}
	if len(next.reply) > 0 { // The handler answered just before the server closed.
		return <-next.reply
	}
	return StatusReply(http.StatusServiceUnavailable)
}
