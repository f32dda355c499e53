package main

import (
	"context"
	"fmt"
	"strings"
)

// work does a job once, and returns its answer.
type work func() int

// setUp prepares one library for a job. With guarded set, each piece of work
// runs under the context, which has a deadline, and whatever budgets the library offers.
type setUp func(ctx context.Context, guarded bool) work

// job is one thing that a host does with a scripting language.
type job struct {
	name, title string
	answer      int
	libraries   [len(libraryNames)]setUp
}

var libraryNames = [...]string{"mnml", "gopher-lua", "starlark-go"}

func jobs() []job {
	return []job{
		{"new", "A new interpreter evaluates `(+ 1 2)`", 3, [...]setUp{mnmlNew, luaNew, starlarkNew}},
		{"call", "Go calls a script function of two integers", first + second, [...]setUp{mnmlCall, luaCall, starlarkCall}},
		{"callback", "A script calls a Go function 1,000 times", 499_500, [...]setUp{mnmlCallback, luaCallback, starlarkCallback}},
		{"struct", "A rule sums ten line items of a new Go struct", 96_250, [...]setUp{mnmlStruct, luaStruct, starlarkStruct}},
		{"request", "A new interpreter, a script of 40 functions, one call", 4_800, [...]setUp{mnmlRequest, luaRequest, starlarkRequest}},
	}
}

const (
	maxSteps  = 1_000_000
	maxMemory = 64 << 20

	// The arguments are too large for the tables of small integers that Go and gopher-lua keep.
	first, second = 1200, 34
)

// numbers returns the arguments in a way that the compiler cannot fold into constants.
//
//go:noinline
func numbers() (int, int) { return first, second }

func add(a, b int) int { return a + b }

type order struct {
	Customer string
	Items    []item
}

type item struct {
	Name            string
	Price, Quantity int
}

// orders returns a function that gives another order at each call.
func orders() func() *order {
	all, next := make([]order, 64), 0
	for i := range all {
		for n := 1; n <= 10; n++ {
			all[i].Items = append(all[i].Items, item{fmt.Sprint("item ", n), 250 * n, n})
		}
	}
	return func() *order {
		next++
		return &all[next%len(all)]
	}
}

// fortyFunctions returns a script of 39 rules and the function that is called, which uses three of them.
// In the text of a rule, @ stands for its number.
func fortyFunctions(rule, called string) string {
	var script strings.Builder
	for n := 1; n < 40; n++ {
		script.WriteString(strings.ReplaceAll(rule, "@", fmt.Sprint(n)) + "\n")
	}
	return script.String() + called + "\n"
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](result T, err error) T {
	check(err)
	return result
}
