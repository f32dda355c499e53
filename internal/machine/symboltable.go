package machine

import (
	"hash/maphash"

	"github.com/mnml/mnml/value"
)

// symbolTable finds symbols by name. A Go map costs more for each name the
// larger it is: it reads every name again to grow, and the collector follows
// its pointers in scattered order. This index has no pointers and keeps the hashes.
type symbolTable struct {
	all   []*value.Symbol // in order of arrival
	index []symbolPlace   // open addressing, at most half full
	seed  maphash.Seed
}

type symbolPlace struct {
	hash   uint32
	number uint32 // the position in all, plus 1; 0 if the place is free
}

func newSymbolTable() symbolTable {
	const room = 16
	return symbolTable{make([]*value.Symbol, 0, room), make([]symbolPlace, 2*room), maphash.MakeSeed()}
}

func (t *symbolTable) hash(name string) uint32 { return uint32(maphash.String(t.seed, name)) }

// find returns the symbol with the name, or nil.
func (t *symbolTable) find(name string) *value.Symbol {
	hash, mask := t.hash(name), uint32(len(t.index)-1)
	for i := hash & mask; t.index[i].number != 0; i = (i + 1) & mask {
		if place := t.index[i]; place.hash == hash && t.all[place.number-1].Name == name {
			return t.all[place.number-1]
		}
	}
	return nil
}

// add enters a symbol whose name is not in the table.
func (t *symbolTable) add(s *value.Symbol) {
	if old := t.index; 2*len(t.all) == len(old) {
		t.index = make([]symbolPlace, 2*len(old))
		for _, place := range old {
			if place.number != 0 {
				t.occupy(place)
			}
		}
	}
	t.all = append(t.all, s)
	t.occupy(symbolPlace{t.hash(s.Name), uint32(len(t.all))})
}

func (t *symbolTable) occupy(place symbolPlace) {
	mask := uint32(len(t.index) - 1)
	i := place.hash & mask
	for t.index[i].number != 0 {
		i = (i + 1) & mask
	}
	t.index[i] = place
}
