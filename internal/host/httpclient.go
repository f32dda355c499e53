package host

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"
)

// Response is the head of a reply.
type Response struct {
	Code, Message string
	Header        http.Header
}

// Get sends a GET request, and makes the body of the reply the current input. It follows no redirect.
func (h *Host) Get(hostName, service, path string) (Response, Restore) {
	h.needNetwork("get " + path + " from " + hostName)
	address, err := locate(hostName, service, path)
	if err != nil {
		panic(Failure(err, "cannot get %s from %s", path, hostName))
	}
	return h.get(address)
}

// locate builds a URL from its parts, so that none of them can change another.
func locate(hostName, service, path string) (*url.URL, error) {
	_, notAddress := netip.ParseAddr(hostName)
	if hostName == "" || strings.ContainsAny(hostName, "/?#@ \t\r\n") || notAddress != nil && strings.Contains(hostName, ":") {
		return nil, errors.New(`HOST must be a bare name or address, such as "example.com"`)
	}
	port, err := net.LookupPort("tcp", service)
	if err != nil || port == 0 {
		return nil, fmt.Errorf("%q is neither a port nor a known service", service)
	}
	address, err := url.ParseRequestURI("/" + escapeTarget(strings.TrimPrefix(path, "/")))
	if err != nil {
		return nil, err
	}
	address.Scheme, address.Host = "http", net.JoinHostPort(hostName, strconv.Itoa(port))
	if port == 443 {
		address.Scheme = "https"
	}
	if port == 80 || port == 443 { // Some servers refuse a Host header that names the usual port.
		address.Host = strings.TrimSuffix(address.Host, ":"+strconv.Itoa(port))
	}
	return address, nil
}

// escapeTarget escapes what cannot stand in a request line, and leaves escapes that are there already.
func escapeTarget(target string) string {
	var escaped []byte
	for i, c := range []byte(target) {
		if c <= ' ' || c > '~' || strings.IndexByte("\"#<>\\^`{|}", c) >= 0 || c == '%' && !startsEscape(target[i:]) {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		} else {
			escaped = append(escaped, c)
		}
	}
	return string(escaped)
}

func startsEscape(s string) bool {
	_, err := url.PathUnescape(s[:min(len(s), 3)])
	return err == nil
}

// reply is a response that is closed as acquire expects.
type reply struct{ *http.Response }

func (r reply) Close() error { return r.Body.Close() }

func (h *Host) get(address *url.URL) (Response, Restore) {
	ctx, cancel := context.WithCancel(context.Background())
	request := (&http.Request{Method: http.MethodGet, URL: address, Header: http.Header{"User-Agent": {"mnml"}}}).WithContext(ctx)
	transport := h.transport(ctx, h.idleTimeout)
	got, err := acquire(h, func() (reply, error) {
		response, err := transport.RoundTrip(request)
		return reply{response}, err
	}, cancel)
	if err != nil {
		cancel()
		panic(Failure(err, "cannot get %s", address))
	}
	body := h.NewInput("the reply from "+address.String(), got.Body)
	restore := h.switchInput(body, noDescriptor)
	code, message, _ := strings.Cut(got.Status, " ")
	return Response{code, message, got.Header}, func() {
		restore()
		body.close()
		cancel()
		_ = got.Close()
	}
}

// Fetch is a request whose reply is read whole.
type Fetch struct {
	Method  string
	URL     *url.URL
	Header  http.Header
	Body    string
	Timeout time.Duration // for all of it, with redirects and the reply's body
}

// Fetch sends a request and follows redirects. The body of the reply is its bytes, with no decoding of text.
func (h *Host) Fetch(f Fetch) Reply {
	action := f.Method + " " + f.URL.Redacted()
	h.needNetwork(action)
	ctx, cancel := context.WithTimeout(context.Background(), f.Timeout)
	defer cancel()
	address := *f.URL
	address.RawQuery = escapeTarget(address.RawQuery)
	request, err := http.NewRequestWithContext(ctx, f.Method, address.String(), strings.NewReader(f.Body))
	if err != nil {
		panic(Failure(err, "cannot %s", action))
	}
	request.Header.Set("User-Agent", "mnml")
	maps.Copy(request.Header, f.Header)
	request.Host = f.Header.Get("Host") // Package http ignores this one among the headers.
	client := &http.Client{Transport: h.transport(ctx, f.Timeout)}
	got, err := acquire(h, func() (reply, error) {
		response, err := client.Do(request)
		return reply{response}, err
	}, cancel)
	if err != nil {
		panic(Failure(orTimeout(ctx, err, f.Timeout), "cannot %s", action))
	}
	defer func() {
		cancel() // This ends a read that is still in progress, which Close would wait for.
		_ = got.Close()
	}()
	body := h.NewInput("the reply from "+f.URL.Redacted(), limitedBody{ctx, got.Body, f.Timeout})
	body.KeepBytes()
	return Reply{Status: got.StatusCode, Header: got.Header, Body: body.ReadAll()}
}

// orTimeout names the timeout as the cause of whatever failed because it had passed.
func orTimeout(ctx context.Context, err error, timeout time.Duration) error {
	if deadline, _ := ctx.Deadline(); err != nil && err != io.EOF && !time.Now().Before(deadline) {
		return timeoutError(timeout)
	}
	return err
}

// limitedBody is the body of a reply to a request with a timeout.
type limitedBody struct {
	ctx     context.Context
	body    io.Reader
	timeout time.Duration
}

func (b limitedBody) Read(p []byte) (int, error) {
	n, err := b.body.Read(p)
	return n, orTimeout(b.ctx, err, b.timeout)
}

// transport makes a client for one request, which leaves no connection or goroutine behind.
func (h *Host) transport(request context.Context, idleTimeout time.Duration) *http.Transport {
	t := &http.Transport{
		DisableKeepAlives:      true,
		TLSClientConfig:        &tls.Config{RootCAs: h.roots},
		TLSHandshakeTimeout:    idleTimeout,
		ResponseHeaderTimeout:  idleTimeout,
		MaxResponseHeaderBytes: maxHeaderBytes,
		// The transport's own context would let a dial outlive its request.
		DialContext: func(_ context.Context, network, address string) (net.Conn, error) {
			conn, err := (&net.Dialer{Timeout: idleTimeout}).DialContext(request, network, address)
			if err != nil {
				return nil, err
			}
			context.AfterFunc(request, func() { _ = conn.Close() })
			return timedConn{conn, idleTimeout}, nil
		},
	}
	if h.Environment {
		t.Proxy = http.ProxyFromEnvironment
	}
	return t
}

// timedConn gives up on a peer that stays silent, however long the whole reply takes.
type timedConn struct {
	net.Conn
	idleTimeout time.Duration
}

func (c timedConn) Read(b []byte) (int, error) {
	if err := c.SetReadDeadline(time.Now().Add(c.idleTimeout)); err != nil {
		return 0, err
	}
	return c.Conn.Read(b)
}
