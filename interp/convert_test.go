package interp_test

import (
	"errors"
	"math"
	"math/big"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

type (
	Stamp struct{ Version int }
	order struct {
		*Stamp
		ID     uint64 `mnml:"id"`
		Items  []item
		Gift   *bool
		Secret string `mnml:"-"`
		hidden int
	}
	item struct {
		Name  string
		Price float64
	}
	node struct{ Next *node }
	tree []tree
	loop *loop
)

func as[T any](t *testing.T, in *interp.Interp, text string) T {
	t.Helper()
	result, err := interp.As[T](eval(t, in, text))
	require.NoError(t, err, text)
	return result
}

// roundTrip checks what v is in Lisp, and that it comes back the same.
func roundTrip[T any](t *testing.T, v T, printed string) {
	t.Helper()
	in := withGlobals(t, interp.Config{}, map[string]any{"x": v})
	assert.Equal(t, printed, eval(t, in, "x").String())
	assert.Equal(t, v, as[T](t, in, "x"))
}

func TestRoundTrips(t *testing.T) {
	roundTrip(t, true, "T")
	roundTrip(t, false, "NIL")
	roundTrip(t, int8(-128), "-128")
	roundTrip(t, int64(math.MinInt64), "-9223372036854775808")
	roundTrip(t, uint64(math.MaxUint64), "18446744073709551615")
	roundTrip(t, new(big.Int).Lsh(big.NewInt(1), 70), "1180591620717411303424")
	roundTrip(t, float32(0.5), "0.5")
	roundTrip(t, time.Second, "1000000000")
	roundTrip(t, "", "NIL")
	roundTrip(t, "é\xff", "\"é\xff\"")
	roundTrip(t, []byte("ab"), `"ab"`)
	roundTrip(t, []byte{}, "NIL")
	roundTrip(t, interp.Symbol("car"), "car")
	roundTrip(t, []interp.Char("añ"), `"añ"`)
	roundTrip(t, []rune("a"), "(97)")
	roundTrip(t, []int(nil), "NIL")
	roundTrip(t, []int{}, "NIL")
	roundTrip(t, [2][]string{{"a"}, nil}, `(("a") NIL)`)
	roundTrip(t, map[int]bool{10: true, 9: false, -1: true}, "`(table '((-1 . T) (9) (10 . T)))")
	roundTrip(t, map[string]int{"b": 1, "a": 2, "": 3}, "`(table '((NIL . 3) (\"a\" . 2) (\"b\" . 1)))")
	roundTrip(t, map[[2]int]string{{1, 2}: "x"}, "`(table '(((1 2) . \"x\")))")
	roundTrip(t, map[string]int{}, "`(table)")
	roundTrip(t, (*int)(nil), "NIL")
	roundTrip(t, new(0), "0")
	roundTrip(t, time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC), `"2020-01-02T03:04:05Z"`)
	roundTrip(t, []netip.Addr{netip.IPv6Loopback()}, `("::1")`)
	roundTrip(t, order{}, "`(table '((\"id\" . 0) (\"Items\") (\"Gift\")))")
	roundTrip(t, order{Stamp: &Stamp{2}, ID: 1, Items: []item{{"tea", 2}}, Gift: new(false)},
		"`(table '((\"Version\" . 2) (\"id\" . 1) (\"Items\" `(table '((\"Name\" . \"tea\") (\"Price\" . 2.0)))) (\"Gift\")))")
	roundTrip[any](t, []any{nil, true, false, "", []any{}, int64(1), 1.5, "a", interp.Char('c'), interp.Symbol("b")},
		`(NIL T NIL NIL NIL 1 1.5 "a" ^c b)`)
	roundTrip[any](t, map[string]any{"a": map[any]any{int64(1): "b"}}, "`(table '((\"a\" . `(table '((1 . \"b\"))))))")
}

func TestUnexportedAndSkippedFieldsStayInGo(t *testing.T) {
	in := withGlobals(t, interp.Config{}, map[string]any{"x": order{Secret: "s", hidden: 1}})
	assert.Equal(t, []string{"id", "Items", "Gift"}, as[[]string](t, in, "(keys x)"))
}

func TestLispToGo(t *testing.T) {
	in := interp.New(interp.Config{})
	assert.True(t, as[bool](t, in, "0"))
	assert.Equal(t, 'a', as[rune](t, in, "^a"))
	assert.InDelta(t, 2.0, as[float64](t, in, "2"), 0)
	assert.Equal(t, "ab", as[string](t, in, `(cons ^a "b")`))
	assert.Equal(t, []byte{1, 2}, as[[]byte](t, in, "'(1 2)"))
	assert.Equal(t, map[string]int{"a": 1, "b": 2}, as[map[string]int](t, in, `'((a . 1) ("b" . 2) (a . 3))`))
	assert.Equal(t, item{"tea", 3}, as[item](t, in, `'((name . "tea") (PRICE . 3) (name . "later"))`))
	assert.Equal(t, "(1 . 2)", as[any](t, in, "(cons 1 2)").(interp.Value).String())
	assert.Equal(t, "<builtin car>", as[[]any](t, in, "(list car)")[0].(interp.Value).String())
	assert.NoError(t, as[error](t, in, "NIL"))
}

func TestVectorIsASlice(t *testing.T) {
	in := withGlobals(t, interp.Config{}, map[string]any{"last": func(all []string) string { return all[len(all)-1] }})
	assert.Equal(t, []int{1, 2}, as[[]int](t, in, "(vec:of '(1 2))"))
	assert.Equal(t, [1][]byte{{7}}, as[[1][]byte](t, in, "(vec:make 1 (vec:make 1 7))"))
	assert.Equal(t, []int{}, as[[]int](t, in, "(vec:of NIL)"))
	assert.Equal(t, []any{int64(1), []any{"a"}}, as[any](t, in, `(vec:of (list 1 (vec:make 1 "a")))`))
	assert.Equal(t, "b", as[string](t, in, `(last (vec:of '("a" "b")))`))
	assert.IsType(t, interp.Value{}, as[any](t, in, "(heap:make <)"))
	misfit[[]int](t, "(vec:of '(1 x))", interp.TypeError, "at [1]: expected an integer")
	misfit[[]int](t, "(heap:make <)", interp.TypeError, "expected a list")
	misfit[map[int]int](t, "(vec:of NIL)", interp.TypeError, "a table or an alist")
	misfit[any](t, "(let ((v . (vec:of NIL))) (vec:push v v))", interp.TypeError, "contains itself")
}

func TestConversionsCopy(t *testing.T) {
	n, list := big.NewInt(1).Lsh(big.NewInt(1), 64), []byte("ab")
	in := withGlobals(t, interp.Config{}, map[string]any{"n": n, "bytes": list})
	n.SetInt64(0)
	list[0] = 'x'
	as[*big.Int](t, in, "n").SetInt64(0)
	as[[]byte](t, in, "bytes")[1] = 'y'
	assert.Equal(t, `(18446744073709551616 "ab")`, eval(t, in, "(list n bytes)").String())
}

func misfit[T any](t *testing.T, text string, kind interp.Kind, message string) {
	t.Helper()
	result, err := interp.As[T](eval(t, interp.New(interp.Config{MaxMemory: 4 << 20}), shapes+text))
	require.ErrorIs(t, err, kind, text)
	assert.ErrorContains(t, err, message)
	assert.Zero(t, result)
}

func TestLispValuesThatDoNotFit(t *testing.T) {
	misfit[int8](t, "128", interp.TypeError, "expected an integer that fits int8, got 128")
	misfit[uint](t, "-1", interp.TypeError, "fits uint")
	misfit[int64](t, "9223372036854775808", interp.TypeError, "fits int64")
	misfit[int](t, "1.0", interp.TypeError, "expected an integer")
	misfit[int](t, "NIL", interp.TypeError, "expected an integer")
	misfit[*big.Int](t, "1.5", interp.TypeError, "expected an integer")
	misfit[float32](t, "1e39", interp.TypeError, "fits float32")
	misfit[float64](t, "(pow 10 400)", interp.TypeError, "fits float64")
	misfit[string](t, "'a", interp.TypeError, "expected a string")
	misfit[interp.Symbol](t, `"a"`, interp.TypeError, "expected a symbol")
	misfit[interp.Char](t, "97", interp.TypeError, "expected a character")
	misfit[time.Time](t, `"noon"`, interp.TypeError, `"noon" is no time.Time`)
	misfit[[]int](t, "'(1 . 2)", interp.TypeError, "expected a list")
	misfit[[]int](t, "(table)", interp.TypeError, "expected a list")
	misfit[[2]int](t, "'(1)", interp.TypeError, "a list of 2 elements")
	misfit[map[string]int](t, "'(1)", interp.TypeError, "a table or an alist")
	misfit[map[string]int](t, "5", interp.TypeError, "a table or an alist")
	misfit[map[string]int](t, `(table '((a . 1) ("a" . 2)))`, interp.TypeError, "the same as another")
	misfit[any](t, "(table '(((1) . 2)))", interp.TypeError, "cannot be the key")
	misfit[any](t, "(table '(((1 . 2) . 3)))", interp.TypeError, "cannot be the key")
	misfit[item](t, "'((colour . 1))", interp.TypeError, "has no field colour")
	misfit[order](t, "'((secret . \"x\"))", interp.TypeError, "has no field secret")
	misfit[order](t, "'((items ((price . 1)) ((price . x))))", interp.TypeError, "at [items][1][price]: expected a number")
	misfit[chan int](t, "1", interp.TypeError, "cannot be made")
	misfit[error](t, `"oops"`, interp.TypeError, "cannot be made")
	misfit[func() error](t, "1", interp.TypeError, "expected a function")

	misfit[any](t, "(ring (list 1 2))", interp.TypeError, "circular")
	misfit[map[int]int](t, "(ring (list (cons 1 2)))", interp.TypeError, "circular")
	misfit[any](t, "(let ((l . (list 1))) (conc l (list l)))", interp.TypeError, "contains itself")
	misfit[node](t, `(let ((t . (table))) (put t "next" t))`, interp.TypeError, "contains itself")
	misfit[any](t, "(nest 10001 1)", interp.DepthError, "10000 levels")
	misfit[loop](t, "1", interp.DepthError, "10000 levels")
	misfit[[][]int](t, `(foldl (\ (tails n) (cons (cons n (car tails)) tails)) NIL (range 0 2000))`, interp.Budget, "memory budget")
}

func TestGoValuesThatDoNotFit(t *testing.T) {
	ring, list, table := &node{}, []any{nil}, map[string]any{}
	ring.Next, list[0], table["self"] = ring, list, table
	var pointer loop
	pointer = &pointer
	for message, values := range map[string][]any{
		"not a finite number": {math.NaN(), math.Inf(1), []float32{float32(math.Inf(-1))}},
		"has no Lisp value":   {make(chan int), 1i, errors.New("opaque"), map[string]any{"a": make(chan int)}},
		"contains itself":     {ring, list, table, pointer},
		"not the name":        {interp.Symbol(""), interp.Symbol("NIL")},
		"not a code point":    {interp.Char(-1)},
		"are both 1":          {map[any]int{1: 1, int8(1): 2}},
		"has no text":         {time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC)},
		"have the key": {struct {
			A int
			B int `mnml:"A"`
		}{}},
	} {
		for _, v := range values {
			err := interp.New(interp.Config{}).Define("x", v)
			require.ErrorIs(t, err, interp.TypeError, message)
			assert.ErrorContains(t, err, message)
		}
	}
}

func TestDeepValues(t *testing.T) {
	var chain *node
	for range 10_000 {
		chain = &node{chain}
	}
	in := withGlobals(t, interp.Config{}, map[string]any{"chain": chain})
	length := 0
	for n := as[*node](t, in, "chain"); n != nil; n = n.Next {
		length++
	}
	assert.Equal(t, 10_000, length)
	assert.ErrorIs(t, in.Define("chain", &node{chain}), interp.DepthError)
	assert.Len(t, as[[]int](t, in, "(range 0 100000)"), 100_000)
}

func TestSharedPartsAreConvertedOnce(t *testing.T) {
	var shared tree
	for range 60 {
		shared = tree{shared, shared}
	}
	in := withGlobals(t, interp.Config{}, map[string]any{"x": shared})
	levels := 0
	for back := as[tree](t, in, "x"); back != nil; back = back[1] {
		levels++
	}
	assert.Equal(t, 60, levels)
	assert.Len(t, as[any](t, in, "x"), 2)
}
