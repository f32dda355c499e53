// Embed prices orders by a rule that is written in Lisp. The rule runs in a
// sandbox, under budgets, and reaches the shop only through one Go function.
//
//	go run ./examples/embed [RULE.l]
package main

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/mnml/mnml/interp"
)

//go:embed rule.l
var defaultRule string

type order struct {
	Customer string         `mnml:"customer"`
	Items    map[string]int `mnml:"items"`
}

type quote struct {
	Cents int
	Note  string
}

var orders = []order{
	{"ada", map[string]int{"tea": 2}},
	{"grace", map[string]int{"tea": 1, "pot": 2}},
	{"alan", map[string]int{"coffee": 1}},
}

func priceOf(item string) (int, error) {
	cents, ok := map[string]int{"tea": 450, "pot": 2900}[item]
	if !ok {
		return 0, fmt.Errorf("%s is not for sale", item)
	}
	return cents, nil
}

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) error {
	name, rule := "rule.l", defaultRule
	if len(args) > 0 {
		text, err := os.ReadFile(args[0])
		if err != nil {
			return err
		}
		name, rule = args[0], string(text)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	in := interp.New(interp.Config{Stdout: out, MaxSteps: 100_000, MaxMemory: 16 << 20})
	if err := in.Define("price-of", priceOf); err != nil {
		return err
	}
	last, err := in.EvalNamed(ctx, name, rule)
	if err != nil {
		return err
	}
	price, err := interp.As[func(context.Context, order) (quote, error)](last)
	if err != nil {
		return err
	}
	if price == nil {
		return fmt.Errorf("%s must end in a function", name)
	}
	for _, o := range orders {
		q, err := price(ctx, o)
		line := fmt.Sprintf("%d cents (%s)", q.Cents, q.Note)
		if err != nil {
			line = err.Error() // the interpreter goes on to the next order
		}
		if _, err := fmt.Fprintf(out, "%s: %s\n", o.Customer, line); err != nil {
			return err
		}
	}
	return nil
}
