package host_test

import (
	"bufio"
	"compress/gzip"
	"crypto/x509"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

func webServer(t *testing.T, handler http.HandlerFunc) (port int) {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return portOf(server.Listener)
}

func TestLocate(t *testing.T) {
	for want, parts := range map[string][3]string{
		"https://a.test/":                     {"a.test", "https", ""},
		"https://a.test/x?y=1":                {"a.test", "443", "/x?y=1"},
		"http://a.test/@b.test":               {"a.test", "http", "@b.test"},
		"http://a.test//b.test/":              {"a.test", "80", "//b.test/"},
		"http://[::1]:81/%C3%A9%2F%25%23":     {"::1", "81", "/é%2F%#"},
		"http://a.test/a%20b?c%0D%0AX:%20%25": {"a.test", "80", "/a b?c\r\nX: %"},
	} {
		address, err := host.Locate(parts[0], parts[1], parts[2])
		require.NoError(t, err)
		require.Equal(t, want, address.String())
	}
	for _, parts := range [][2]string{{"a.test/x", "80"}, {"a@b.test", "80"}, {"a.test:8080", "80"}, {"a.test", "0"}, {"a.test", "70000"}} {
		_, err := host.Locate(parts[0], parts[1], "/")
		require.Error(t, err, parts)
	}
}

func TestGet(t *testing.T) {
	port := webServer(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/chunks":
			for _, chunk := range []string{"o", "ne\r\ntw", "o"} {
				_, _ = io.WriteString(w, chunk)
				_ = http.NewResponseController(w).Flush()
			}
		case "/gzip":
			w.Header().Set("Content-Encoding", "gzip")
			zipped := gzip.NewWriter(w)
			_, _ = io.WriteString(zipped, "unzipped")
			_ = zipped.Close()
		case "/moved":
			w.Header().Set("Location", "/gzip")
			w.WriteHeader(http.StatusMovedPermanently)
		case "/cut":
			w.Header().Set("Content-Length", "100")
		}
	})
	l := newLisp(t, host.Config{Stdin: strings.NewReader("typed"), Grants: everything})
	l.eval(`(setq fetch (http/get "127.0.0.1" %d))`, port)
	require.Equal(t, `("200" "OK" "one" "two" EOF)`, l.eval(`(fetch "/chunks" (\ (c m _) (list c m (readline) (readline) (readline))))`))
	require.Equal(t, `"unzipped"`, l.eval(`(fetch "/gzip" (\ (_ _ _) (slurp)))`))
	require.Equal(t, `("301" "Moved Permanently" "/gzip")`, l.eval(`(fetch "/moved" (\ (c m h) (list c m (assoc "Location" h))))`))
	require.ErrorIs(t, l.fails(value.IOError, `(fetch "/cut" (\ (_ _ _) (slurp)))`), io.ErrUnexpectedEOF)
	require.Equal(t, `"typed"`, l.eval(`(readline)`))
}

func TestRequest(t *testing.T) {
	port := webServer(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/again":
			http.Redirect(w, r, "/", http.StatusTemporaryRedirect)
		case "/circle":
			http.Redirect(w, r, "/circle", http.StatusFound)
		case "/bytes":
			w.Header()["Set-Cookie"] = []string{"a=1", "b=2"}
			w.WriteHeader(http.StatusNotFound)
			_, _ = io.WriteString(w, "\xFF\xFEa\x00")
		case "/cut":
			w.Header().Set("Content-Length", "100")
		default:
			body, _ := io.ReadAll(r.Body)
			_, _ = fmt.Fprint(w, r.Method, " ", r.URL.RawQuery, " ", r.Header["X-A"], r.Header["Content-Type"], " ", string(body))
		}
	})
	l := newLisp(t, host.Config{Grants: everything})
	l.eval(`(def ask (method path options) (http:request method (append "http://127.0.0.1:%d" path) options))`, port)
	for request, want := range map[string]string{
		`'get "/?a=b c" '((query (q . "x&y=é") (n 1 2) (e)))`:                `GET a=b%20c&q=x%26y%3D%C3%A9&n=1&n=2&e= [] [] `,
		`"POST" "/again" '((json 1 "two") (headers (x-a "1" 2)))`:            `POST  [1 2] [application/json] [1,"two"]`,
		`"PUT" "/" '((body . "text") (headers (content-type . "text/csv")))`: `PUT  [] [text/csv] text`,
	} {
		assert.Equal(t, fmt.Sprintf("%q", want), l.eval(`(get (ask %s) 'body)`, request))
	}
	assert.Equal(t, `(404 ("a=1" "b=2") 4)`,
		l.eval(`(let ((r . (ask "GET" "/bytes" NIL))) (list (get r 'status) (get (get r 'headers) "set-cookie") (len (get r 'body))))`))
	assert.Contains(t, l.fails(value.IOError, `(ask "GET" "/circle" NIL)`).Message, "10 redirects")
	assert.ErrorIs(t, l.fails(value.IOError, `(ask "GET" "/cut" NIL)`), io.ErrUnexpectedEOF)
	for _, request := range []string{
		`"GET / HTTP/1.1" "/" NIL`, `"GET" "/" '((headers (a . "1\r\nB: 2")))`, `"GET" "/" '((headers ("a: b" . "1")))`,
		`"GET" "/" '((body . "a") (json . 1))`, `"GET" "/" '((timeout . 0))`, `"GET" "/" '((query (a (1))))`,
	} {
		_ = l.fails(value.TypeError, `(ask %s)`, request)
	}
	refused := l.fails(value.IOError, `(http:request "GET" "http://ada:secret@127.0.0.1:%d/")`, freePort(t))
	assert.NotContains(t, refused.Message, "secret")
}

func TestARequestEndsWithItsTimeoutOrTheProgram(t *testing.T) {
	port := webServer(t, func(w http.ResponseWriter, r *http.Request) {
		for r.URL.Path == "/endless" && r.Context().Err() == nil {
			_, _ = w.Write(make([]byte, 1<<16))
		}
		if r.URL.Path == "/body" {
			_ = http.NewResponseController(w).Flush()
		}
		<-r.Context().Done()
	})
	l := newLisp(t, host.Config{Grants: everything})
	for _, path := range []string{"/head", "/body"} {
		failure := l.fails(value.IOError, `(http:request "GET" "http://127.0.0.1:%d%s" '((timeout . 0.05)))`, port, path)
		assert.Contains(t, failure.Message, "timeout after 0.05 s")
		l.stop(`(http:request "GET" "http://127.0.0.1:%d%s")`, port, path)
	}
	limited := newLimited(t, host.Config{Grants: everything}, budget.Limits{Memory: 4 << 20})
	assert.ErrorIs(t, limited.fails(value.Budget, `(http:request "GET" "http://127.0.0.1:%d/endless")`, port), budget.ErrMemory)
}

func TestGetGivesUpOnASilentServer(t *testing.T) {
	port := webServer(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/body" {
			_ = http.NewResponseController(w).Flush()
		}
		<-r.Context().Done()
	})
	l := newLisp(t, host.Config{Grants: everything})
	l.Host.SetIdleTimeout(50 * time.Millisecond)
	for _, path := range []string{"/head", "/body"} {
		require.Contains(t, l.fails(value.IOError, `(http/get "127.0.0.1" %d %q (\ (_ _ _) (slurp)))`, port, path).Message, "timeout")
	}
}

func TestHTTPSChecksTheCertificate(t *testing.T) {
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "secret") }))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	address, err := url.Parse(server.URL)
	require.NoError(t, err)
	l, roots, body := newLisp(t, host.Config{Grants: everything}), x509.NewCertPool(), ""
	get := func() value.Value {
		_, restore := l.Host.GetTrusting(roots, address)
		defer restore()
		body = l.Host.In.ReadAll()
		return value.Nil()
	}
	_, failed := l.Do(t.Context(), get)
	require.ErrorContains(t, failed, "certificate")
	roots.AddCert(server.Certificate())
	_, failed = l.Do(t.Context(), get)
	require.Nil(t, failed)
	require.Equal(t, "secret", body)
}

const handler = `(setq count 0)
(def handle (method path headers body)
  (match path
    ("/echo?q=%20" . (list 201 '(("X-A" . "1") (x-a . 2) ("Content-Length" . "1")) (join (list method (assoc "X-In" headers) body) ^ )))
    ("/size" . (ntoa (len body)))
    ("/count" . (let ((seen . count)) (range 0 1000) (ntoa (setq count (+ seen 1)))))
    ("/fail" . (error "two\nlines"))
    ("/split" . (list 200 (list (cons "X-A" body)) ""))
    ("/name" . (list 200 (list (cons body "1")) ""))
    ("/status" . '(99 NIL ""))
    ("/junk" . 42)
    ("/quit" . (quit 4))
    ("/body" . body)
    ("/parts" . (list 200 NIL body))
    ("/typed" . (list 200 '((content-type . "image/png")) body))
    ("/head" . (list 200 (if body (list (cons "Content-Length" body))) ""))
    (_ . (if (assoc "X-Path" headers) path 'NOT_FOUND))))`

// testServer is the handler above, being served.
type testServer struct {
	t       *testing.T
	address string
	stderr  strings.Builder
	ended   chan *value.Error
}

func serve(t *testing.T) *testServer {
	port := freePort(t)
	s := &testServer{t: t, address: fmt.Sprintf("127.0.0.1:%d", port), ended: make(chan *value.Error, 1)}
	l := lisp{session.New(session.Config{Host: host.Config{Stderr: &s.stderr, Grants: everything}}), t}
	var running sync.WaitGroup
	running.Go(func() {
		_, err := l.try("%s (http/serve %d handle)", handler, port)
		s.ended <- err
	})
	t.Cleanup(running.Wait)
	eventually(t, "the server listens", func() bool {
		conn, err := net.Dial("tcp", s.address)
		return err == nil && conn.Close() == nil
	})
	return s
}

// ask sends a raw request, and returns the status and the body on one line, and the headers.
func (s *testServer) ask(head, body string) (string, http.Header) {
	conn, err := net.Dial("tcp", s.address)
	require.NoError(s.t, err)
	defer func() { _ = conn.Close() }()
	go func() { _, _ = io.WriteString(conn, head+"\r\nHost: test\r\n\r\n"+body) }()
	response, err := http.ReadResponse(bufio.NewReader(conn), &http.Request{Method: strings.Fields(head)[0]})
	require.NoError(s.t, err)
	text, _ := io.ReadAll(response.Body) // a refusal may be followed by a reset
	return fmt.Sprintf("%d %s", response.StatusCode, text), response.Header
}

func (s *testServer) post(path, body string) string {
	answer, _ := s.ask(fmt.Sprintf("POST %s HTTP/1.1\r\nContent-Length: %d", path, len(body)), body)
	return answer
}

func TestServe(t *testing.T) {
	s := serve(t)
	answer, header := s.ask("PUT /echo?q=%20 HTTP/1.1\r\nx-in: in\r\nTransfer-Encoding: chunked", "2\r\nab\r\n1\r\n\xFF\r\n0\r\n\r\n")
	require.Equal(t, "201 PUT in ab\xFF", answer)
	require.Equal(t, []string{"1", "2"}, header["X-A"])
	require.Equal(t, "404 Not Found\n", s.post("/other", ""))
	for _, path := range []string{"/fail", "/split", "/name", "/status", "/junk"} {
		require.Equal(t, "500 Internal Server Error\n", s.post(path, "a\r\nSet-Cookie: b"), path)
	}
	require.Equal(t, "200 1", s.post("/count", ""))

	_, _ = http.Get("http://" + s.address + "/quit") // whether the 503 gets out depends on timing
	require.Equal(t, 4, (<-s.ended).Status)
	lines := strings.Split(strings.TrimSuffix(s.stderr.String(), "\n"), "\n")
	require.Len(t, lines, 5)
	require.Equal(t, "test.l:7:16: user error: two lines (answering POST /fail)", lines[0])
}

func (s *testServer) headerFor(method, path, body string) http.Header {
	_, header := s.ask(fmt.Sprintf("%s %s HTTP/1.1\r\nContent-Length: %d", method, path, len(body)), body)
	return header
}

func TestServeGivesThePathAsItWasSent(t *testing.T) {
	s := serve(t)
	for sent, want := range map[string]string{
		"/f/..%2F..%2Fsecret^": "/f/..%2F..%2Fsecret^", "/é%2f?a=%41&b://c": "/é%2f?a=%41&b://c", "//a/./b?": "//a/./b?",
		"http://test/a%2Fb^?q": "/a%2Fb^?q", "http://test?q": "/?q", "http://test": "/",
	} {
		answer, _ := s.ask("GET "+sent+" HTTP/1.1\r\nX-Path: 1", "")
		assert.Equal(t, "200 "+want, answer)
	}
}

func TestServeGuessesNoTypeButThatOfAWholePage(t *testing.T) {
	const plain, page = "text/plain; charset=utf-8", "text/html; charset=utf-8"
	s := serve(t)
	for body, want := range map[string]string{
		"<p>x": plain, "BMW 320d": plain, "%PDF-": plain, "<script>": plain, "": plain,
		"<!doctype html><p>x": page, "\n<!DOCTYPE HTML>": page, "<html lang=en>": page,
	} {
		for _, path := range []string{"/body", "/parts"} {
			header := s.headerFor("POST", path, body)
			assert.Equal(t, want, header.Get("Content-Type"), body)
			assert.Equal(t, "nosniff", header.Get("X-Content-Type-Options"))
		}
	}
	assert.Equal(t, []string{"image/png"}, s.headerFor("POST", "/typed", "<html>")["Content-Type"])
}

func TestHeadTellsTheLengthThatGetWouldGive(t *testing.T) {
	s := serve(t)
	assert.Equal(t, []string{"5"}, s.headerFor("HEAD", "/body", "hello")["Content-Length"])
	assert.Equal(t, []string{"1234"}, s.headerFor("HEAD", "/head", "1234")["Content-Length"])
	assert.Equal(t, []string{"0"}, s.headerFor("GET", "/head", "1234")["Content-Length"])
	for _, unknown := range []string{"", "-1", "many"} {
		assert.Nil(t, s.headerFor("HEAD", "/head", unknown)["Content-Length"])
	}
}

func TestServeLimitsRequests(t *testing.T) {
	s := serve(t)
	most := strings.Repeat("x", host.MaxRequestBody)
	require.Equal(t, fmt.Sprint("200 ", len(most)), s.post("/size", most))
	require.Contains(t, s.post("/size", most+"x"), "413")
	answer, _ := s.ask("POST /size HTTP/1.1\r\nTransfer-Encoding: chunked", fmt.Sprintf("%x\r\n%sx\r\n0\r\n\r\n", len(most)+1, most))
	require.Contains(t, answer, "413")
	answer, _ = s.ask("GET /size HTTP/1.1\r\nX-Long: "+most[:100<<10], "")
	require.Contains(t, answer, "431")
}

func TestHandlersRunOneAtATimeAndASlowClientHoldsUpNone(t *testing.T) {
	s := serve(t)
	slow, err := net.Dial("tcp", s.address)
	require.NoError(t, err)
	defer func() { _ = slow.Close() }()
	_, err = io.WriteString(slow, "POST /count HTTP/1.1\r\nHost: test\r\nContent-Length: 9\r\n\r\nhalf")
	require.NoError(t, err)
	var clients sync.WaitGroup
	for range 30 {
		clients.Go(func() { assert.Contains(t, s.post("/count", ""), "200") })
	}
	clients.Wait()
	require.Equal(t, "200 31", s.post("/count", ""))
}
