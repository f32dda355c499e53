package value_test

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// newKey makes the key with a number. Keys of one number are equal, however they are held.
func newKey(s *session.Session, number int, otherWay bool) value.Value {
	n := int64(number / keyKinds)
	text := "é" + strconv.Itoa(number)
	switch number % keyKinds {
	case 0:
		return value.Int(n)
	case 1:
		if n == 0 && otherWay {
			return value.Float(math.Copysign(0, -1))
		}
		return value.Float(float64(n))
	case 2:
		return value.Char(rune(n))
	case 3:
		if otherWay {
			return s.Symbol(text).At(5)
		}
		return s.Symbol(text)
	case 4:
		return s.BigInt(new(big.Int).Lsh(big.NewInt(n+1), 64))
	case 5:
		return s.Cons(newKey(s, number+1, otherWay), newKey(s, number-4, otherWay))
	}
	if otherWay {
		return s.List(s.Slice(s.String(text))...)
	}
	return s.Cdr(s.String("-" + text))
}

// The kinds of key, as newKey numbers them.
const (
	integerKey = 0
	symbolKey  = 3
	stringKey  = 6
	keyKinds   = 7
)

// modelled is a table beside the plain list that it must agree with.
type modelled struct {
	s      *session.Session
	table  *value.Table
	order  []int
	values map[int]int64
	fields map[int]*value.Field // shared by the tables of one run, as a place in a program is
}

func (m *modelled) put(number int, otherWay bool, v int64) {
	if _, found := m.values[number]; !found {
		m.order = append(m.order, number)
	}
	m.values[number] = v
	m.table.Put(&m.s.Heap, newKey(m.s, number, otherWay), value.Int(v))
}

func (m *modelled) delete(number int, otherWay bool) {
	if i := slices.Index(m.order, number); i >= 0 {
		m.order = slices.Delete(m.order, i, i+1)
	}
	delete(m.values, number)
	m.table.Delete(&m.s.Heap, newKey(m.s, number, otherWay))
}

// checkKey looks a key up in every way there is.
func (m *modelled) checkKey(t *rapid.T, number int, otherWay bool) {
	h, key := &m.s.Heap, newKey(m.s, number, otherWay)
	want, wanted := m.values[number]
	if got, found := m.table.Get(h, key); found != wanted || got.Int() != want {
		t.Fatalf("key %d gives %d, %v, not %d, %v", number, got.Int(), found, want, wanted)
	}
	if m.fields[number] == nil {
		m.fields[number] = &value.Field{Key: key}
	}
	var short *value.Value
	if key.IsInt() {
		short = m.table.Element(key.Int())
	} else if key.Is(value.KindSymbol) {
		short = m.table.Field(m.fields[number])
	}
	place := m.table.Find(h, key)
	if short != nil && short != place || m.table.FindField(h, m.fields[number]) != place {
		t.Fatalf("the short cuts to key %d lead elsewhere", number)
	}
	if key.Is(value.KindSymbol) && m.table.Field(m.fields[number]) != place {
		t.Fatalf("the field %d was not remembered", number)
	}
}

func (m *modelled) checkAll(t *rapid.T) {
	rest := m.order
	for key, v := range m.table.All() {
		if len(rest) == 0 || !m.s.Equal(newKey(m.s, rest[0], false), key) || v.Int() != m.values[rest[0]] {
			t.Fatalf("%s is out of place before %v", m.s.Brief(key), rest)
		}
		m.checkKey(t, rest[0], false)
		rest = rest[1:]
	}
	require.Empty(t, rest)
	require.Equal(t, len(m.order), m.table.Len())
}

// drawKeys draws the numbers of a run of keys: mostly of one kind, and evenly spaced in either direction.
func drawKeys(t *rapid.T) (numbers []int) {
	kind := rapid.SampledFrom([]int{integerKey, integerKey, integerKey, symbolKey, symbolKey, stringKey, -1}).Draw(t, "kind")
	from := rapid.SampledFrom([]int{0, 0, 1, 2, 5, 40, 150}).Draw(t, "from")
	stride := rapid.SampledFrom([]int{1, 1, 1, -1, 2, 3, -2, 7, 50}).Draw(t, "stride")
	if kind == integerKey {
		from += rapid.SampledFrom([]int{0, 0, 0, 0, 0, 0, -20, 1 << 32, -1 << 59}).Draw(t, "far")
	} else {
		stride = max(stride, -stride)
	}
	for i := range rapid.SampledFrom([]int{1, 2, 3, 5, 9, 17, 40, 150}).Draw(t, "count") {
		if kind < 0 {
			numbers = append(numbers, from+i)
		} else {
			numbers = append(numbers, (from+i*stride)*keyKinds+kind)
		}
	}
	return numbers
}

// drawTables makes three tables, which are records of one layout, or have the first few of its keys.
func drawTables(t *rapid.T) (tables []*modelled) {
	s, fields := session.New(session.Config{}), map[int]*value.Field{}
	numbers := drawKeys(t)
	var keys []value.Value
	for _, number := range numbers {
		keys = append(keys, newKey(s, number, false))
	}
	layout, different := s.NewLayout(keys)
	require.True(t, different)
	_, different = s.NewLayout(append(keys, newKey(s, numbers[0], true)))
	require.False(t, different)
	for range 3 {
		m := &modelled{s: s, table: s.NewTableFor(rapid.IntRange(0, 10).Draw(t, "capacity")), values: map[int]int64{}, fields: fields}
		if rapid.IntRange(0, 2).Draw(t, "record") == 2 {
			var values []value.Value
			m.table, values = s.NewRecord(&layout)
			for i, number := range numbers {
				values[i], m.values[number], m.order = value.Int(int64(i)), int64(i), append(m.order, number)
			}
		} else {
			for _, number := range numbers[:rapid.IntRange(0, len(numbers)).Draw(t, "start")] {
				m.put(number, false, -1)
			}
		}
		tables = append(tables, m)
	}
	return tables
}

func TestTablesAgreeWithListsThroughEveryChangeOfForm(t *testing.T) {
	changes := map[string]bool{}
	seeded.Check(t, 500, func(t *rapid.T) {
		tables := drawTables(t)
		for step := range int64(16) {
			m, numbers := rapid.SampledFrom(tables).Draw(t, "table"), drawKeys(t)
			action, otherWay := rapid.IntRange(0, 7).Draw(t, "action"), rapid.Bool().Draw(t, "held the other way")
			if action == 7 { // Nearly all keys go, as from a queue or a stack.
				if numbers = slices.Clone(m.order); otherWay {
					slices.Reverse(numbers)
				}
				numbers = numbers[:len(numbers)*49/50]
			}
			for _, number := range numbers {
				before := m.table.Form()
				if action >= 4 {
					m.delete(number, otherWay)
				}
				if action <= 4 {
					m.put(number, otherWay, step)
				}
				m.checkKey(t, number, !otherWay)
				changes[before+" to "+m.table.Form()] = true
			}
			if rapid.Bool().Draw(t, "walked") {
				m.checkAll(t)
			}
		}
		for _, m := range tables {
			m.checkAll(t)
		}
	})
	for _, change := range []string{
		"empty to scanned", "empty to shared keys", "empty to empty and ascending array",
		"shared keys to scanned", "shared keys to indexed", "shared index to indexed",
		"scanned to indexed", "scanned to scanned and ascending array", "scanned to empty and ascending array",
		"indexed to empty and unordered array", "indexed to indexed and ascending array", "indexed to indexed and unordered array",
		"empty and ascending array to empty and unordered array", "empty and ascending array to scanned",
		"empty and ascending array to indexed", "empty and unordered array to indexed", "indexed and unordered array to indexed",
		"scanned and ascending array to indexed and ascending array",
	} {
		assert.True(t, changes[change], "no table went from %s", change)
	}
}

func TestTheLeastAndTheGreatestIntegerAreKeys(t *testing.T) {
	const least, greatest = -1 << 62, 1<<62 - 1
	h := newHeap()
	for _, run := range [][3]int64{{least + 19, -1, greatest}, {greatest - 19, 1, least}} {
		table, want := h.NewTable(), []int64{}
		for i := range int64(20) {
			want = append(want, run[0]+i*run[1])
		}
		want = append(want, run[2], 0)
		for _, key := range want {
			table.Put(h, value.Int(key), value.True())
		}
		var got []int64
		for key := range table.All() {
			got = append(got, key.Int())
		}
		assert.Equal(t, want, got)
	}
}

func TestRecordsAndArraysHoldLittleButTheirValues(t *testing.T) {
	s := session.New(session.Config{})
	fill := func(count int, key func(int) value.Value) int64 {
		before, table := s.Charged(), s.NewTable()
		for i := range count {
			table.Put(&s.Heap, key(i), value.True())
		}
		return s.Charged() - before
	}
	field := func(i int) value.Value { return s.Symbol("field" + strconv.Itoa(i)) }
	fill(5, field)
	assert.EqualValues(t, 64+5*16, fill(5, field))
	assert.Less(t, fill(1024, func(i int) value.Value { return value.Int(int64(i)) }), int64(2*1024*16+256), "with all that it outgrew")
}

func TestEveryNILIsOneKey(t *testing.T) {
	h := newHeap()
	table := h.NewTable()
	for _, flavour := range []value.Flavour{value.Plain, value.False, value.EmptyArray, value.EmptyString} {
		table.Put(h, value.NilOf(flavour), value.True())
		table.Put(h, h.Cons(value.NilOf(flavour), value.NilOf(flavour)), value.True())
	}
	require.Equal(t, 2, table.Len())
}

func TestKeysThatDifferOnlyDeepDownStayApart(t *testing.T) {
	h := newHeap()
	deep := func(n int64) value.Value {
		v := value.Int(n)
		for range 200 {
			v = h.List(v)
		}
		return v
	}
	table := h.NewTable()
	for n := range int64(20) {
		table.Put(h, deep(n), value.Int(n))
	}
	for n := range int64(20) {
		got, _ := table.Get(h, deep(n))
		require.True(t, h.Equal(value.Int(n), got))
	}
}
