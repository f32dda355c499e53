package interp_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

type (
	cart struct {
		sync.Mutex
		*Stamp
		ID       int `mnml:"id"`
		Lines    []line
		Corner   [2]uint8
		Tags     map[string]int
		ByName   map[string]line
		Owner    *customer
		Extra    any
		Due      time.Time
		Done     chan bool
		OnChange func(int) (int, error)
		Secret   string `mnml:"-"`
	}
	line struct {
		Name  string
		Price int
	}
	customer struct {
		Name string
		Cart *cart
	}
	scores map[string]int
	names  []string
)

func (c *cart) Total() (sum int) {
	for _, l := range c.Lines {
		sum += l.Price
	}
	return sum
}

func (c *cart) First() *line       { return &c.Lines[0] }
func (c *cart) Clear()             { c.Lines = nil }
func (c *cart) Pay(int) error      { return errors.New("declined") }
func (l *line) Double()            { l.Price *= 2 }
func (l line) String() string      { return l.Name }
func (c *customer) Total() int     { return -1 }
func (s scores) Count() int        { return len(s) }
func (n names) Last() string       { return n[len(n)-1] }
func caught(text string) string    { return "(catch cdr " + text + ")" }
func quoted(message string) string { return fmt.Sprintf("%q", message) }

func newCart() *cart {
	c := &cart{
		ID: 7, Lines: []line{{"tea", 450}, {"pot", 2900}}, Tags: map[string]int{"b": 2, "a": 1},
		ByName: map[string]line{"tea": {"tea", 450}}, Due: time.Date(2020, 1, 2, 0, 0, 0, 0, time.UTC), Secret: "s",
		OnChange: func(n int) (int, error) { return n + 1, nil },
	}
	c.Owner = &customer{"ada", c}
	return c
}

func assertResults(t *testing.T, in *interp.Interp, results map[string]string) {
	t.Helper()
	for text, want := range results {
		assert.Equal(t, want, eval(t, in, text).String(), text)
	}
}

func TestRefIsRead(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		assertResults(t, withGlobals(t, config, map[string]any{"c": interp.Ref{To: newCart()}}), map[string]string{
			`c`: `<Go interp_test.cart>`,
			`(list (get c "id") (get c 'id) (get c 'ID) (get c (list ^i ^d)))`:                             `(7 7 7 7)`,
			`(list (get c "none" 0) (get c "Secret") (get c "Done") (get c "OnChange") (get c "Extra" 0))`: `(0 NIL NIL NIL NIL)`,
			`(keys c)`: `("id" "Lines" "Corner" "Tags" "ByName" "Owner" "Extra" "Due")`,
			`(map len (list c (get c "Lines") (get c "Corner") (get c "Tags")))`: `(8 2 2 2)`,
			`(get c "Due")`: `"2020-01-02T00:00:00Z"`,
			`(map (\ (l) (get l "Price")) (get c "Lines"))`:        `(450 2900)`,
			`(map (get (get c "Lines")) '(-1 2))`:                  `(NIL NIL)`,
			`(pairs (get c "Tags"))`:                               `(("a" . 1) ("b" . 2))`,
			`(foldl (\ (sum (_ . n)) (+ sum n)) 0 (get c "Tags"))`: `3`,
			`(map (get (get c "Tags")) '("a" b "z"))`:              `(1 2 NIL)`,
			`(seq:dig '("Owner" "Cart" "Lines" 1 "Name") c)`:       `"pot"`,
			`(json:text (get (get c "Lines") 0))`:                  `"{\"Name\":\"tea\",\"Price\":450}"`,
			`(= c (get (get c "Owner") "Cart"))`:                   `T`,
			`(= (get c "Tags") (get c "Tags"))`:                    `T`,
			`(apply = (map (get (get c "Lines")) '(0 1)))`:         `NIL`,
			`(catch car (get (get c "Lines") "Name"))`:             `type`,
			`(catch cdr (json:text c))`:                            quoted("JSON cannot hold a cycle, and this contains itself: <Go interp_test.customer>"),
			`(catch car (get c 1))`:                                `type`,
		})
	})
}

func TestRefSharesChangesBothWays(t *testing.T) {
	c := newCart()
	c.Tags = nil
	in := withGlobals(t, interp.Config{}, map[string]any{"c": interp.Ref{To: c}})
	eval(t, in, `
		(setq lines (get c "Lines"))
		(put c 'id 8) (put (get lines 0) "Price" 1) (put lines 1 '((name . "cup"))) (put (get c "Corner") 1 255)
		(put (get c "Tags") 'x 3) (put c "Extra" (get c "Owner")) (put c "Due" "2021-01-01T00:00:00Z")`)
	assert.Equal(t, 8, c.ID)
	assert.Equal(t, []line{{"tea", 1}, {"cup", 0}}, c.Lines)
	assert.Equal(t, [2]uint8{0, 255}, c.Corner)
	assert.Equal(t, map[string]int{"x": 3}, c.Tags)
	assert.Same(t, c.Owner, c.Extra)
	assert.Equal(t, 2021, c.Due.Year())

	c.Lines = append(c.Lines, line{"jam", 5})
	assert.Equal(t, `(3 "jam")`, eval(t, in, `(list (len lines) (get (get lines 2) "Name"))`).String())
}

func TestPutThatFailsChangesNothing(t *testing.T) {
	c := newCart()
	in := withGlobals(t, interp.Config{}, map[string]any{"c": interp.Ref{To: c}, "copy": interp.Ref{To: line{}}})
	for text, message := range map[string]string{
		`(put c "id" "x")`: `at ["id"]: expected an integer, got "x"`,
		`(put c "Lines" '(((price . 1)) ((size . 2))))`: `at ["Lines"][1]: the Go interp_test.line has no field size`,
		`(put c "Secret" "x")`:                          `the Go interp_test.cart has no field "Secret"`,
		`(put c "OnChange" neg)`:                        `the Go interp_test.cart has no field "OnChange"`,
		`(put c "Version" 1)`:                           `the field Version of the Go interp_test.cart lies behind a nil pointer`,
		`(put (get c "Lines") 2 NIL)`:                   `2 is no position in the Go []interp_test.line, whose length is 2`,
		`(put (get c "Corner") 0 256)`:                  `at [0]: expected an integer that fits uint8, got 256`,
		`(put (get c "Tags") 1 1)`:                      `expected a string, got 1`,
		`(put (get (get c "ByName") "tea") "Price" 1)`:  `this Go interp_test.line is a copy`,
		`(put copy "Price" 1)`:                          `this Go interp_test.line is a copy`,
	} {
		err := failure(t, in, text)
		assert.Equal(t, interp.TypeError, err.Kind, text)
		assert.Contains(t, err.Message, message)
	}
	want := newCart()
	c.OnChange, want.OnChange = nil, nil // Functions are never equal.
	assert.Equal(t, want, c)
}

func TestReadOnlyRefReachesNothingWritable(t *testing.T) {
	c := newCart()
	c.Extra = interp.Ref{To: &c.Lines[0]}
	in := withGlobals(t, interp.Config{}, map[string]any{
		"c": interp.Ref{To: c, ReadOnly: true, Methods: []string{"First"}}, "open": interp.Ref{To: newCart()},
	})
	for _, text := range []string{
		`(put c "id" 1)`, `(put (get c "Lines") 0 NIL)`, `(put (get (get c "Lines") 0) "Price" 1)`, `(put (get c "Tags") "a" 0)`,
		`(put (get c "Owner") "Name" "x")`, `(put (get c "Extra") "Price" 1)`, `(put ((get c "First")) "Price" 1)`,
		`(iter (\ (l) (put l "Price" 1)) (get c "Lines"))`,
		`(put open "Owner" (get c "Owner"))`, `(put open "Lines" (get c "Lines"))`, `(put open "Extra" (list c))`,
	} {
		assert.Contains(t, failure(t, in, text).Message, "is read-only", text)
	}
	assert.Equal(t, newCart().Lines, c.Lines)
}

func TestOnlyListedMethodsAreCalled(t *testing.T) {
	c := newCart()
	in := withGlobals(t, interp.Config{}, map[string]any{
		"c":     interp.Ref{To: c, Methods: []string{"Total", "First", "Pay", "OnChange", "line.Double"}},
		"empty": interp.Ref{To: &cart{}, Methods: []string{"First"}},
		"hooks": interp.Ref{To: []func(){func() {}}},
		"s":     interp.Ref{To: scores{"a": 1}, Methods: []string{"Count"}},
		"n":     interp.Ref{To: names{"a", "b"}, Methods: []string{"Last"}},
	})
	eval(t, in, `((get ((get c "First")) "Double"))`)
	assert.Equal(t, 900, c.Lines[0].Price)
	assertResults(t, in, map[string]string{
		`(list ((get c "Total")) ((get c 'Total)))`:           `(3800 3800)`,
		`((get c "OnChange") 1)`:                              `2`,
		`(list ((get s "Count")) ((get n "Last")))`:           `(1 "b")`,
		`(list ((get s 'Count)) ((get n 'Last)))`:             `(1 "b")`,
		caught(`((get c "Pay") 1)`):                           quoted("Pay: declined"),
		caught(`((get empty "First"))`):                       quoted("First: panic: runtime error: index out of range [0] with length 0"),
		caught(`(get c "Clear")`):                             quoted("the host does not list the method Clear of the Go interp_test.cart"),
		caught(`(get c "Lock")`):                              quoted("the host does not list the method Lock of the Go interp_test.cart"),
		caught(`(get (get c "Owner") "Total")`):               quoted("the host does not list the method Total of the Go interp_test.customer"),
		caught(`(get hooks 0)`):                               quoted("the Go func() is not among the methods that the host lists"),
		caught(`(get (get (get c "ByName") "tea") "Double")`): quoted("the method Double needs a pointer, and this Go interp_test.line is a copy"),
	})
}

func TestRefComesBackAsItWas(t *testing.T) {
	c, list := newCart(), &[]int{1}
	in := withGlobals(t, interp.Config{}, map[string]any{
		"c": interp.Ref{To: c, ReadOnly: true}, "list": interp.Ref{To: list},
		"is-c":  func(other *cart) bool { return other == c },
		"owner": func(c *cart) interp.Ref { return interp.Ref{To: c.Owner} },
	})
	assert.Same(t, c, as[*cart](t, in, "c"))
	assert.Same(t, c, as[any](t, in, "c"))
	assert.Same(t, list, as[any](t, in, "list"))
	assert.Same(t, c.Owner, as[[]*customer](t, in, "(cons (owner c) NIL)")[0])
	assert.Same(t, &c.Lines[1], as[fmt.Stringer](t, in, `(get (get c "Lines") 1)`))
	assert.Same(t, &c.Lines[0], &as[[]line](t, in, `(get c "Lines")`)[0])
	assert.True(t, as[bool](t, in, "(is-c c)"))

	assert.Equal(t, []item{{"tea", 450}, {"pot", 2900}}, as[[]item](t, in, `(get c "Lines")`), "another type gets a copy")
	assert.Contains(t, failure(t, in, `(is-c (get c "Lines"))`).Message, "expected a table or an alist, got <Go []interp_test.line>")
}

func TestNilPointerIsAnErrorToCatch(t *testing.T) {
	in := withGlobals(t, interp.Config{}, map[string]any{
		"c": interp.Ref{To: (*cart)(nil), Methods: []string{"Total"}}, "empty": interp.Ref{To: &cart{}},
	})
	for _, text := range []string{`(get c "id")`, `(get c "Total")`, `(put c "id" 1)`, `(len c)`, `(keys c)`, `(map list c)`} {
		assert.Equal(t, quoted("the pointer to the Go interp_test.cart is nil"), eval(t, in, caught(text)).String(), text)
	}
	assertResults(t, in, map[string]string{
		`(list c (get empty "Owner"))`:                 `(<Go interp_test.cart> NIL)`,
		`(catch car (get (get empty "Owner") "Name"))`: `type`,
		`(catch car (get empty "Version"))`:            `type`,
	})
	assert.Nil(t, as[*cart](t, in, "c"))
}

func TestRefsThatMakeNoSense(t *testing.T) {
	var pointer loop
	pointer = &pointer
	for message, refs := range map[string][]interp.Ref{
		"refers to nothing":      {{}},
		"needs a struct":         {{To: 1}, {To: new("a")}, {To: new(&line{})}, {To: func() {}}, {To: interp.Value{}}, {To: pointer}},
		"lists the method Totla": {{To: &cart{}, Methods: []string{"Totla"}}},
	} {
		for _, ref := range refs {
			assert.ErrorContains(t, interp.New(interp.Config{}).Define("x", ref), message)
		}
	}
	in := withGlobals(t, interp.Config{}, map[string]any{"x": interp.Ref{To: []loop{pointer}}})
	assert.Equal(t, interp.DepthError, failure(t, in, "(get x 0)").Kind)
}

func TestWhatPutStoresCountsAsAllocated(t *testing.T) {
	table := map[int]int{}
	in := withGlobals(t, interp.Config{}, map[string]any{"table": interp.Ref{To: table}})
	ctx := interp.WithMeter(context.Background(), &interp.Meter{MaxSteps: 10_000_000, MaxAllocated: 100_000})
	_, err := in.Eval(ctx, "(def fill (n) (put table n n) (fill (+ n 1))) (fill 0)")
	require.ErrorIs(t, err, interp.ErrMemory)
	assert.Less(t, len(table), 10_000)
}
