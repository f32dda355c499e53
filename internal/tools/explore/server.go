package explore

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/tools/explore/trace"
)

// maxRequest leaves space for the longest program, even if JSON writes six bytes for each of its own.
const maxRequest = 8 * trace.MaxSource

// server answers three requests, all under /TOKEN/:
//
//	GET  .     the page
//	POST run   a program, for its recording as JSON
//	POST page  a program, for a page of its own
type server struct {
	Options
	own   *program // the user's file as it was at the start, or nil
	token string
	hosts []string      // the names by which a browser on this machine reaches it
	busy  chan struct{} // is full while a program is recorded, so that the budgets bound the process
}

func serve(ctx context.Context, o Options, own *program, stdout io.Writer) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(o.Port)))
	if err != nil {
		if inner, ok := errors.AsType[*os.SyscallError](err); ok {
			err = inner.Err
		}
		return fmt.Errorf("cannot listen on port %d: %w", o.Port, err)
	}
	defer func() { _ = listener.Close() }()

	host := strings.TrimSuffix(listener.Addr().String(), ":80") // Browsers leave that port out.
	s := &server{
		Options: o, own: own, token: rand.Text(), busy: make(chan struct{}, 1),
		hosts: []string{host, strings.Replace(host, "127.0.0.1", "localhost", 1)},
	}
	if _, err := fmt.Fprintf(stdout, "http://%s/%s/\n", host, s.token); err != nil {
		return fmt.Errorf("cannot print the address: %w", err)
	}
	httpServer := &http.Server{Handler: s, ReadTimeout: 30 * time.Second, ErrorLog: log.New(os.Stderr, "mnml: ", 0)}
	defer context.AfterFunc(ctx, func() { _ = httpServer.Close() })()
	if err := httpServer.Serve(listener); ctx.Err() == nil {
		return err
	}
	return nil
}

func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Security-Policy", "frame-ancestors 'none'") // The page holds the rest of its policy.
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")

	token, resource, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	switch origin := r.Header.Get("Origin"); {
	case !slices.Contains(s.hosts, r.Host): // Another site may have pointed its own name at this address.
		http.Error(w, "the explorer answers only as "+s.hosts[0], http.StatusForbidden)
	case origin != "http://"+r.Host && (origin != "" || r.Method == http.MethodPost):
		http.Error(w, "the explorer answers only its own page", http.StatusForbidden)
	case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
		http.Error(w, "open the whole address that mnml --explore has printed", http.StatusForbidden)
	case !hasSlash:
		http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
	case resource == "" && (r.Method == http.MethodGet || r.Method == http.MethodHead):
		s.reply(w, r, "text/html; charset=utf-8", func() ([]byte, error) { return s.frontPage(r.Context()) })
	case (resource == "run" || resource == "page") && r.Method == http.MethodPost:
		s.replyToProgram(w, r, resource)
	default:
		http.NotFound(w, r)
	}
}

// frontPage reads the user's file again, so that a reload shows what an editor has saved. A pipe can be read only once.
func (s *server) frontPage(ctx context.Context) ([]byte, error) {
	menu := lessons()
	if own := s.own; own != nil {
		if info, err := os.Stat(s.Path); err != nil || info.Mode().IsRegular() {
			if own, err = readProgram(s.Path); err != nil {
				return nil, err
			}
		}
		menu = slices.Insert(menu, 0, own)
	}
	return pageOf(ctx, s.Options, menu[0], menu)
}

func (s *server) replyToProgram(w http.ResponseWriter, r *http.Request, resource string) {
	var p program
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest)).Decode(&p)
	_, tooLong := errors.AsType[*http.MaxBytesError](err)
	switch {
	case tooLong || len(p.Source) > trace.MaxSource:
		http.Error(w, trace.ErrTooLong.Error(), http.StatusRequestEntityTooLarge)
	case err != nil:
		http.Error(w, "the request holds no program: "+err.Error(), http.StatusBadRequest)
	case resource == "page":
		s.reply(w, r, "text/html; charset=utf-8", func() ([]byte, error) { return pageOf(r.Context(), s.Options, &p, nil) })
	default:
		s.reply(w, r, "application/json", func() ([]byte, error) {
			recording, err := p.record(r.Context(), s.Options)
			if err != nil {
				return nil, err
			}
			return json.Marshal(recording)
		})
	}
}

// reply waits for the recordings before it, and sends what record makes.
func (s *server) reply(w http.ResponseWriter, r *http.Request, contentType string, record func() ([]byte, error)) {
	body, err := s.alone(r.Context(), record)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", contentType)
	_, _ = w.Write(body) // A browser that has gone needs no answer.
}

func (s *server) alone(ctx context.Context, record func() ([]byte, error)) ([]byte, error) {
	select {
	case s.busy <- struct{}{}:
		defer func() { <-s.busy }()
		return record()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
