package interp_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing/fstest"
	"time"

	"github.com/mnml/mnml/interp"
)

func Example() {
	ctx := context.Background()
	in := interp.New(interp.Config{Stdout: os.Stdout})
	if err := in.Define("shout", strings.ToUpper); err != nil {
		log.Fatal(err)
	}
	if _, err := in.Eval(ctx, `(def greet (name) (prinl "HELLO, " (shout name)) (len name))`); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Call(ctx, "greet", "ada"))
	// Output:
	// HELLO, ADA
	// 3 <nil>
}

func ExampleInterp_Define() {
	in := interp.New(interp.Config{})
	if err := in.Define("atoi", strconv.Atoi); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Eval(context.Background(), `(map (\ (s) (catch car (atoi s))) '("12" "twelve"))`))
	// Output: (12 user) <nil>
}

func ExampleAs() {
	type Server struct {
		Host  string
		Ports []uint16
	}
	v, err := interp.New(interp.Config{}).Eval(context.Background(), `'((host . "db") (ports 5432 5433))`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(interp.As[Server](v))
	_, err = interp.As[map[string][]int8](v)
	fmt.Println(err)
	// Output:
	// {db [5432 5433]} <nil>
	// type error: at [ports][0]: expected an integer that fits int8, got 5432
}

func ExampleAs_closure() {
	v, err := interp.New(interp.Config{}).Eval(context.Background(), `(let ((sum . 0)) (\ (n) (<- 'sum (+ sum n)) sum))`)
	if err != nil {
		log.Fatal(err)
	}
	add, err := interp.As[func(int) (int, error)](v)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(add(3))
	fmt.Println(add(4))
	// Output:
	// 3 <nil>
	// 7 <nil>
}

func ExampleConfig_files() {
	in := interp.New(interp.Config{FS: fstest.MapFS{"rate.l": {Data: []byte("(def rate () 20)")}}})
	fmt.Println(in.Eval(context.Background(), `(load "rate.l") (rate)`))
	_, err := in.Eval(context.Background(), `(spit "rate.l" "(def rate () 0)")`)
	fmt.Println(errors.Is(err, fs.ErrPermission))
	// Output:
	// 20 <nil>
	// true
}

func ExampleConfig_budgets() {
	in := interp.New(interp.Config{MaxMemory: 1 << 20})
	_, err := in.Eval(context.Background(), `(range 0 1000000000000)`)
	fmt.Println(errors.Is(err, interp.ErrMemory))

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	_, err = in.Eval(ctx, `(while T (catch nil? (while T)))`)
	fmt.Println(errors.Is(err, context.DeadlineExceeded))

	fmt.Println(in.Eval(context.Background(), `(+ 1 2)`))
	// Output:
	// true
	// true
	// 3 <nil>
}

func ExampleError() {
	_, err := interp.New(interp.Config{}).EvalNamed(context.Background(), "mean.l", `(def mean (xs)
  (/ (foldl + 0 xs) (len xs)))
(list (mean NIL))`)
	fmt.Println(errors.Is(err, interp.ArithError))
	if failure, ok := errors.AsType[*interp.Error](err); ok {
		fmt.Println(failure.Position, failure.Message)
		for _, frame := range failure.Backtrace {
			fmt.Printf("%q %v\n", frame.Function, frame.Position)
		}
	}
	// Output:
	// true
	// mean.l:2:3 division by zero: 0 by 0
	// "/" -
	// "mean" mean.l:2:3
	// "" mean.l:3:7
}

func ExampleCompile() {
	program, err := interp.Compile("rules.l", `
		(setq served 0)
		(def greet (name) (fmt "%s is number %d" name (setq served (+ served 1))))`)
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"ada", "grace"} {
		in := interp.New(interp.Config{})
		if _, err := in.Run(context.Background(), program); err != nil {
			log.Fatal(err)
		}
		fmt.Println(in.Call(context.Background(), "greet", name))
	}
	// Output:
	// "ada is number 1" <nil>
	// "grace is number 1" <nil>
}

func ExampleInterp_Check() {
	program, err := interp.Compile("rules.l", "(load 'shop)\n(def total (n) (* n shop:prise))")
	if err != nil {
		log.Fatal(err)
	}
	in := interp.New(interp.Config{Modules: map[string]map[string]any{"shop": {"shop:price": 450}}})
	fmt.Println(in.Check(program))
	// Output: [rules.l:2:21: error: shop:prise is not bound; did you mean shop:price?] <nil>
}

type Order struct {
	Prices []int
	Note   string
}

func (o *Order) Largest() int { return slices.Max(o.Prices) }

func ExampleRef() {
	order := &Order{Prices: []int{450, 2900}}
	in := interp.New(interp.Config{})
	if err := in.Define("order", interp.Ref{To: order, Methods: []string{"Largest"}}); err != nil {
		log.Fatal(err)
	}
	_, err := in.Eval(context.Background(), `
		(put order "Note" (fmt "%d of %d" ((get order "Largest")) (foldl + 0 (get order "Prices"))))`)
	fmt.Println(order.Note, err)
	// Output: 2900 of 3350 <nil>
}

func ExampleMeter() {
	meter := &interp.Meter{MaxSteps: 1000}
	_, err := interp.New(interp.Config{}).Eval(interp.WithMeter(context.Background(), meter), "(while T)")
	fmt.Println(err, meter.Steps() >= 1000)
	// Output: eval:1:1: budget error: the step budget is used up true
}
