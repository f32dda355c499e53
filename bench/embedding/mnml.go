package main

import (
	"context"

	"github.com/mnml/mnml/interp"
)

func mnmlSettings(ctx context.Context, guarded bool) (context.Context, interp.Config) {
	if !guarded {
		return context.Background(), interp.Config{}
	}
	return interp.WithMeter(ctx, &interp.Meter{MaxSteps: maxSteps / 2, MaxAllocated: maxMemory}), interp.Config{MaxSteps: maxSteps, MaxMemory: maxMemory}
}

func mnmlInt(v interp.Value, err error) int { return must(interp.As[int](must(v, err))) }

func mnmlNew(ctx context.Context, guarded bool) work {
	ctx, config := mnmlSettings(ctx, guarded)
	return func() int { return mnmlInt(interp.New(config).Eval(ctx, "(+ 1 2)")) }
}

func mnmlCall(ctx context.Context, guarded bool) work {
	ctx, config := mnmlSettings(ctx, guarded)
	fn := must(interp.New(config).Eval(ctx, "(def add (a b) (+ a b)) add"))
	call := must(interp.As[func(context.Context, int, int) (int, error)](fn))
	return func() int {
		a, b := numbers()
		return must(call(ctx, a, b))
	}
}

func mnmlCallback(ctx context.Context, guarded bool) work {
	ctx, config := mnmlSettings(ctx, guarded)
	in := interp.New(config)
	check(in.Define("add", add))
	fn := must(in.Eval(ctx, `
		(def sum (i total) (if (< i 1000) (sum (+ i 1) (add total i)) total))
		(\ () (sum 0 0))`))
	return func() int { return mnmlInt(fn.Call(ctx)) }
}

func mnmlStruct(ctx context.Context, guarded bool) work {
	ctx, config := mnmlSettings(ctx, guarded)
	fn := must(interp.New(config).Eval(ctx, `
		(\ (order)
		  (foldl (\ (sum item) (+ sum (* (get item "Price") (get item "Quantity")))) 0 (get order "Items")))`))
	next := orders()
	return func() int { return mnmlInt(fn.Call(ctx, interp.Ref{To: next(), ReadOnly: true})) }
}

func mnmlRequest(ctx context.Context, guarded bool) work {
	ctx, config := mnmlSettings(ctx, guarded)
	script := fortyFunctions(
		"(def rule@ (cents count) (if (> count @) (- cents (* count @)) (+ cents cents)))",
		"(def price (cents count) (+ (rule3 cents count) (rule17 cents count) (rule38 cents count) (* 20 count)))")
	program := must(interp.Compile("rules", script))
	return func() int {
		in := interp.New(config)
		must(in.Run(ctx, program))
		a, b := numbers()
		return mnmlInt(in.Call(ctx, "price", a, b))
	}
}
