package symbols

import (
	"hash/maphash"

	"github.com/mnml/mnml/value"
)

// index finds symbols by name. A Go map costs more for each name the larger it
// is: it reads every name again to grow, and the collector follows its pointers
// in scattered order. These buckets have no pointers and keep the hashes.
type index struct {
	all     []*value.Symbol // in order of arrival
	buckets []bucket        // open addressing, at most half full; nil while the symbols are few
	seed    maphash.Seed
}

type bucket struct {
	hash   uint32
	number uint32 // the position in all, plus 1; 0 if the bucket is free
}

// few is how many symbols are quicker to search than to hash, and all that a short-lived interpreter may need.
const few = 16

func newIndex() index { return index{all: make([]*value.Symbol, 0, few)} }

func (x *index) hash(name string) uint32 { return uint32(maphash.String(x.seed, name)) }

// find returns the symbol with the name, or nil.
func (x *index) find(name string) *value.Symbol {
	if x.buckets == nil {
		for _, s := range x.all {
			if s.Name == name {
				return s
			}
		}
		return nil
	}
	hash, mask := x.hash(name), uint32(len(x.buckets)-1)
	for i := hash & mask; x.buckets[i].number != 0; i = (i + 1) & mask {
		if b := x.buckets[i]; b.hash == hash && x.all[b.number-1].Name == name {
			return x.all[b.number-1]
		}
	}
	return nil
}

// add enters a symbol whose name is not in the index.
func (x *index) add(s *value.Symbol) {
	switch old := x.buckets; {
	case len(x.all) < few:
		x.all = append(x.all, s)
		return
	case old == nil:
		x.buckets, x.seed = make([]bucket, 4*few), maphash.MakeSeed()
		for i, known := range x.all {
			x.occupy(bucket{x.hash(known.Name), uint32(i + 1)})
		}
	case 2*len(x.all) == len(old):
		x.buckets = make([]bucket, 2*len(old))
		for _, b := range old {
			if b.number != 0 {
				x.occupy(b)
			}
		}
	}
	x.all = append(x.all, s)
	x.occupy(bucket{x.hash(s.Name), uint32(len(x.all))})
}

func (x *index) occupy(b bucket) {
	mask := uint32(len(x.buckets) - 1)
	i := b.hash & mask
	for x.buckets[i].number != 0 {
		i = (i + 1) & mask
	}
	x.buckets[i] = b
}
