package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file decides what is worth compiling, and for how long to keep it.

// evalCache keeps what eval has compiled, so that a control structure written
// in Lisp compiles its caller's forms once.
type evalCache struct {
	epoch  *symbols.Epoch
	recent *[recentSize]evalEntry // in front of all, which is slower
	all    map[evalKey]code       // nil for a form that has only been crawled
}

const (
	recentSize = 64
	cacheSize  = 2048
)

type evalKey struct {
	form  *value.Pair
	scope *closure.Scope
	pos   value.Pos // where errors in it are reported
}

type evalEntry struct {
	key evalKey
	run code
}

func (cache *evalCache) find(key evalKey, epoch *symbols.Epoch) code {
	if cache.epoch != epoch {
		*cache = evalCache{epoch: epoch}
	}
	if cache.recent == nil {
		return nil
	}
	entry := &cache.recent[value.Wrap(value.KindPair, key.form, 0).Address()/32%recentSize]
	if entry.key != key {
		*entry = evalEntry{key, cache.all[key]}
	}
	if entry.run == nil {
		entry.key = evalKey{}
	}
	return entry.run
}

func (cache *evalCache) hasMet(key evalKey) bool {
	_, met := cache.all[key]
	return met
}

func (cache *evalCache) add(key evalKey, run code) {
	if cache.all == nil || len(cache.all) >= cacheSize {
		cache.recent, cache.all = new([recentSize]evalEntry), map[evalKey]code{}
	}
	cache.all[key] = run
}

// Forget drops the code that is kept only in case eval meets its form again.
func (compiler *Compiler) Forget() { compiler.cache = evalCache{epoch: compiler.cache.epoch} }

// IsCheapToCrawl reports whether code is short and names nothing that repeats or
// keeps a part of it. A wrong answer costs only time.
func IsCheapToCrawl(code value.Value) bool {
	const maxCells = 200
	return cellsLeft(code, maxCells) >= 0
}

// cellsLeft subtracts the cells of some code from a count. It is negative if they are too many, or the code is better compiled.
func cellsLeft(code value.Value, count int) int {
	for ; code.Is(value.KindPair) && count >= 0; code = code.Pair().Cdr {
		count = cellsLeft(code.Pair().Car, count-1)
	}
	if code.Is(value.KindSymbol) {
		code = code.Symbol().Global
	}
	if kit.IsCallable(code) && !evaluatesOperandsOnce(code) {
		return -1
	}
	return count
}

func evaluatesOperandsOnce(fn value.Value) bool {
	if fn.Is(value.KindFunction) {
		return !machine.FunctionOf(fn).Lambda.Params.TakesForms
	}
	const once = 1<<syntax.None | 1<<syntax.Quote | 1<<syntax.If | 1<<syntax.Prog | 1<<syntax.And | 1<<syntax.Or |
		1<<syntax.Cond | 1<<syntax.Match | 1<<syntax.Pipe | 1<<syntax.Let | 1<<syntax.Setq
	b := machine.NativeOf(fn).Builtin
	if b.Form == syntax.Rewrite {
		return b.Name == "when" || b.Name == "unless" || b.Name == "ifs"
	}
	return uint64(once)>>b.Form&1 != 0 && b.Role != kit.Evaluates
}
