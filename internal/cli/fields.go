package cli

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// cutter makes the list fields of the line mode, as far as the text can tell.
//
// Making the strings and the cells is most of the work for a line. A text that
// only picks fields by position, as in (nth 1 fields), can never hold the list.
// It gets the same cells for every line, with only those positions filled.
type cutter struct {
	heap      *value.Heap
	separator string // empty for white space

	all     bool            // the text may use the whole list
	picked  []*value.Pair   // by position, the cell of each field that it picks, or nil
	list    value.Value     // of those cells
	pickers []*value.Symbol // the names that it picks and binds with, which must keep their meaning
	cut     []value.Value   // the fields of a line, before they are a list
}

// maxPicked is the first position that is not worth a list of empty cells before it.
const maxPicked = 256

// survey finds out what some forms can see of the list. It returns the other names that they mention.
func (c *cutter) survey(forms []value.Value) (others map[*value.Symbol]bool) {
	picked, others := map[int]bool{}, map[*value.Symbol]bool{}
	for todo := slices.Clone(forms); len(todo) > 0; {
		form := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		parts, tail := elements(form)
		position, picks := pickedBy(parts, tail)
		switch {
		case form.Is(value.KindSymbol):
			others[form.Symbol()] = true
			c.all = c.all || mayReachFields(form.Symbol())
		case picks:
			picked[position], c.pickers = true, append(c.pickers, parts[0].Symbol())
		case len(parts) > 1 && nameOf(parts[0]) == "let":
			c.pickers = append(c.pickers, parts[0].Symbol())
			todo = append(append(append(todo, surveyBindings(parts[1], picked)...), parts[2:]...), tail)
		case len(parts) > 0:
			todo = append(append(todo, parts...), tail)
		}
	}
	// A picker that is also named in another way may be bound or set there.
	c.all = c.all || slices.ContainsFunc(c.pickers, func(name *value.Symbol) bool { return others[name] })
	for position := maxPicked - 1; position >= 0; position-- {
		if picked[position] || !c.list.IsNil() {
			c.list, c.picked = c.heap.Cons(value.Nil(), c.list), slices.Insert(c.picked, 0, nil)
		}
		if picked[position] {
			c.picked[0] = c.list.Pair()
		}
	}
	return others
}

// surveyBindings notes the positions that the patterns of a let pick, as in ((_ price) . fields).
// It returns the patterns and the forms that are left to look at.
func surveyBindings(list value.Value, picked map[int]bool) []value.Value {
	bindings, tail := elements(list)
	left := []value.Value{tail}
	for _, binding := range bindings {
		if !binding.Is(value.KindPair) {
			left = append(left, binding)
			continue
		}
		pattern, form := binding.Pair().Car, binding.Pair().Cdr
		if parts, rest := elements(pattern); nameOf(form) == "fields" && rest.IsNil() && len(parts) <= maxPicked {
			for position, part := range parts {
				picked[position] = picked[position] || !value.Same(part, value.Wildcard())
			}
			form = value.Nil()
		}
		left = append(left, pattern, form)
	}
	return left
}

// elements takes apart a list that was read, and so is not circular. Anything else is only a tail.
func elements(list value.Value) (items []value.Value, tail value.Value) {
	for ; list.Is(value.KindPair); list = list.Pair().Cdr {
		items = append(items, list.Pair().Car)
	}
	return items, list
}

// pickedBy returns the position of the field that a form such as (nth 1 fields) gives.
func pickedBy(words []value.Value, tail value.Value) (position int, ok bool) {
	if !tail.IsNil() || len(words) < 2 || len(words) > 3 || nameOf(words[len(words)-1]) != "fields" {
		return 0, false
	}
	if len(words) == 2 {
		position = slices.Index([]string{"car", "cadr", "caddr"}, nameOf(words[0]))
		return position, position >= 0
	}
	if nameOf(words[0]) != "nth" || !words[1].IsInt() || words[1].Int() < 0 || words[1].Int() >= maxPicked {
		return 0, false
	}
	return int(words[1].Int()), true
}

func nameOf(v value.Value) string {
	if !v.Is(value.KindSymbol) {
		return ""
	}
	return v.Symbol().Name
}

// mayReachFields reports whether a text that mentions a name may use fields:
// by that name, or through something that looks at the stack or captures it.
func mayReachFields(name *value.Symbol) bool {
	switch meaning := name.Global; {
	case slices.Contains([]string{"fields", `\`, "fn", "module", "<-"}, name.Name):
		return true
	case meaning.Is(value.KindFunction):
		return machine.FunctionOf(meaning).Lambda.Params.TakesForms
	case kit.IsCallable(meaning):
		role := machine.NativeOf(meaning).Builtin.Role
		return role == kit.UsesStack || role == kit.Evaluates
	}
	return false
}

// fields returns the list for a line.
func (c *cutter) fields(line string) value.Value {
	for _, picker := range c.pickers {
		c.all = c.all || !value.Same(picker.Global, picker.Library)
	}
	from, to := 0, -1
	if c.all {
		c.cut = c.cut[:0]
		for from, to = c.next(line, to); from >= 0; from, to = c.next(line, to) {
			c.heap.Step(1)
			c.cut = append(c.cut, c.heap.Substring(line, from, to))
		}
		return c.heap.List(c.cut...)
	}
	for _, cell := range c.picked {
		if from >= 0 {
			from, to = c.next(line, to)
		}
		if cell != nil && from >= 0 {
			cell.Car = c.heap.Substring(line, from, to)
		} else if cell != nil {
			cell.Car = value.Nil()
		}
	}
	return c.list
}

// next finds the field after the one that ends at an offset, or the first after -1. At the end, from is -1.
func (c *cutter) next(line string, after int) (from, to int) {
	if c.separator == "" {
		return nextWord(line, max(after, 0))
	}
	if line == "" || after == len(line) {
		return -1, -1
	} else if after >= 0 {
		from = after + len(c.separator)
	}
	if size := strings.Index(line[from:], c.separator); size >= 0 {
		return from, from + size
	}
	return from, len(line)
}

// nextWord finds the next run of characters that are not white space.
func nextWord(line string, at int) (from, to int) {
	for from = -1; at < len(line); {
		start := at
		for at < len(line) && line[at] > ' ' && line[at] < utf8.RuneSelf {
			at++
		}
		if from < 0 && at > start {
			from = start
		}
		if at == len(line) {
			break
		}
		c, size := utf8.DecodeRuneInString(line[at:])
		if isSpace := c == ' ' || unicode.IsSpace(c); isSpace && from >= 0 {
			break
		} else if !isSpace && from < 0 {
			from = at
		}
		at += size
	}
	return from, at
}
