// Embed is an HTTP service that prices orders by a rule written in Lisp. The
// rule is read and checked once. Each request then runs it in an interpreter of
// its own: in a sandbox, under budgets, with the order by reference and read-only.
//
//	go run ./examples/embed [-listen ADDRESS] [RULE.l]
//	curl -d '{"customer": "ada", "items": [{"name": "tea", "count": 2}]}' localhost:8080/price
package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"net/http"
	"os"
	"time"

	"github.com/mnml/mnml/interp"
)

//go:embed rule.l
var defaultRule string

type order struct {
	Customer string `json:"customer" mnml:"customer"`
	Items    []item `json:"items" mnml:"items"`
}

type item struct {
	Name  string `json:"name" mnml:"name"`
	Count uint16 `json:"count" mnml:"count"`
}

// Pieces is the one method that a rule may call.
func (o *order) Pieces() (pieces int) {
	for _, item := range o.Items {
		pieces += int(item.Count)
	}
	return pieces
}

type quote struct {
	Cents int    `json:"cents"`
	Note  string `json:"note"`
	Steps int64  `json:"steps" mnml:"-"`
}

var errNotForSale = errors.New("not for sale")

func priceOf(name string) (int, error) {
	cents, ok := map[string]int{"tea": 450, "pot": 2900}[name]
	if !ok {
		return 0, fmt.Errorf("%q is %w", name, errNotForSale)
	}
	return cents, nil
}

// service holds what all requests share. None of it changes.
type service struct {
	rule   *interp.Program
	config interp.Config
	log    *log.Logger
}

// newService refuses a rule that has a mistake, so that no request meets it.
func newService(name, text string, logger *log.Logger) (*service, error) {
	rule, err := interp.Compile(name, text)
	if err != nil {
		return nil, err
	}
	config := interp.Config{
		Modules: map[string]map[string]any{"shop": {"shop:price": priceOf}},
		Warn:    func(p interp.Problem) { logger.Print(p) },
	}
	problems, err := interp.New(config).Check(rule)
	for _, p := range problems {
		if logger.Print(p); p.IsError {
			err = fmt.Errorf("%s has errors", name)
		}
	}
	return &service{rule, config, logger}, err
}

func (s *service) price(ctx context.Context, o *order) (quote, error) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	meter := &interp.Meter{MaxSteps: 100_000, MaxAllocated: 4 << 20}
	ctx = interp.WithMeter(ctx, meter)

	in := interp.New(s.config)
	if _, err := in.Run(ctx, s.rule); err != nil {
		return quote{}, err
	}
	result, err := in.Call(ctx, "price", interp.Ref{To: o, ReadOnly: true, Methods: []string{"Pieces"}})
	if err != nil {
		return quote{}, err
	}
	q, err := interp.As[quote](result)
	q.Steps = meter.Steps()
	return q, err
}

func (s *service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var o order
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 64<<10)).Decode(&o); err != nil {
		http.Error(w, "the body is no order: "+err.Error(), http.StatusBadRequest)
		return
	}
	q, err := s.price(r.Context(), &o)
	if errors.Is(err, errNotForSale) {
		http.Error(w, errors.Unwrap(err).Error(), http.StatusUnprocessableEntity)
		return
	} else if err != nil {
		s.log.Print(err)
		http.Error(w, "the pricing rule failed", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(q); err != nil {
		s.log.Print(err)
	}
}

func main() {
	address := flag.String("listen", "localhost:8080", "the `address` to listen on")
	flag.Parse()
	name, text := "rule.l", defaultRule
	if flag.NArg() > 0 {
		file, err := os.ReadFile(flag.Arg(0))
		if err != nil {
			log.Fatal(err)
		}
		name, text = flag.Arg(0), string(file)
	}
	s, err := newService(name, text, log.Default())
	if err != nil {
		log.Fatal(err)
	}
	routes := http.NewServeMux()
	routes.Handle("POST /price", s)
	log.Printf("pricing orders at http://%s/price", *address)
	log.Fatal((&http.Server{Addr: *address, Handler: routes, ReadTimeout: time.Minute}).ListenAndServe())
}
