package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/value"
)

// evalCache keeps what eval has compiled, so that a control structure written
// in Lisp compiles its caller's forms once.
type evalCache struct {
	epoch  *symbols.Epoch
	recent *[recentSize]evalEntry // in front of all, which is slower
	all    map[evalKey]code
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

func (cache *evalCache) add(key evalKey, run code) {
	if cache.all == nil || len(cache.all) >= cacheSize {
		cache.recent, cache.all = new([recentSize]evalEntry), map[evalKey]code{}
	}
	cache.all[key] = run
}

// Forget drops the code that is kept only in case eval meets its form again.
func (compiler *Compiler) Forget() { compiler.cache = evalCache{epoch: compiler.cache.epoch} }
