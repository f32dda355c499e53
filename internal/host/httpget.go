package host

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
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
	if port == 80 || port == 443 { // some servers match the Host header to the letter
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
	transport := h.transport(ctx)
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

// transport makes a client for one request, which leaves no connection or goroutine behind.
func (h *Host) transport(request context.Context) *http.Transport {
	patience := h.patience
	t := &http.Transport{
		DisableKeepAlives:      true,
		TLSClientConfig:        &tls.Config{RootCAs: h.roots},
		TLSHandshakeTimeout:    patience,
		ResponseHeaderTimeout:  patience,
		MaxResponseHeaderBytes: maxHeaderBytes,
		// The transport's own context would let a dial outlive its request.
		DialContext: func(_ context.Context, network, address string) (net.Conn, error) {
			conn, err := (&net.Dialer{Timeout: patience}).DialContext(request, network, address)
			if err != nil {
				return nil, err
			}
			context.AfterFunc(request, func() { _ = conn.Close() })
			return impatientConn{conn, patience}, nil
		},
	}
	if h.Environment {
		t.Proxy = http.ProxyFromEnvironment
	}
	return t
}

// impatientConn gives up on a peer that stays silent, however long the whole reply takes.
type impatientConn struct {
	net.Conn
	patience time.Duration
}

func (c impatientConn) Read(b []byte) (int, error) {
	if err := c.SetReadDeadline(time.Now().Add(c.patience)); err != nil {
		return 0, err
	}
	return c.Conn.Read(b)
}
