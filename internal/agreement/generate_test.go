package agreement

import (
	"fmt"
	"slices"
	"strings"
)

// chooser returns a number below n. A chooser that only returns 0 makes a small program.
type chooser func(n int) int

type variable struct{ name, kind string }

// generator expands the grammar. It knows which names are in scope and what
// they hold, so that most of what it writes runs to its end.
type generator struct {
	grammar grammar
	choose  chooser

	globals, locals []variable
	lastName        int
	size            int // holes that the top-level form may still expand freely

	// These vary from program to program, because what is everywhere hides other things.
	sloppy    bool // values of the wrong type, malformed forms, and locals named as builtins
	redefines bool
	inSlots   bool // the top-level form captures no frame
}

func generate(rules grammar, choose chooser) program {
	g := &generator{grammar: rules, choose: choose, sloppy: choose(3) == 2, redefines: choose(3) == 2}
	strict := choose(4) == 3
	forms := []string{g.expand("prelude", "", 0)}
	for range 2 + choose(6) {
		g.size, g.inSlots = 10+choose(60), choose(2) == 1
		forms = append(forms, g.aimRedefinitions(g.expand("top", "any", 3+choose(4))))
	}
	g.inSlots = false
	forms = append(forms, g.expand("epilogue", "", 0))
	return program{strings.Join(forms, "\n") + "\n", strict}
}

func (g *generator) oneIn(n int) bool { return g.choose(n) == n-1 }

func pick[T any](g *generator, options []T) T { return options[g.choose(len(options))] }

// expand writes a production of a section. Kind is what {same} stands for.
func (g *generator) expand(section, kind string, depth int) string {
	if leaves := section + ".leaf"; g.grammar[leaves] != nil {
		if g.sloppy && g.oneIn(40) {
			return g.expand("mistake", section, depth-1)
		}
		kind = section
		if g.size--; depth <= 0 || g.size < 0 || g.choose(5) == 0 {
			section = leaves
		} else if g.oneIn(3) {
			section = "control"
		}
	}
	f := filling{generator: g, kind: kind, depth: depth - 1, outer: g.locals, names: map[string]string{}}
	var text strings.Builder
	for _, piece := range g.production(section).pieces {
		text.WriteString(f.fill(piece))
	}
	g.locals = f.outer
	return text.String()
}

func (g *generator) production(section string) production {
	weight := func(p production) int {
		if p.captures && g.inSlots {
			return 0
		}
		return p.weight
	}
	total := 0
	for _, p := range g.grammar[section] {
		total += weight(p)
	}
	if total > 0 {
		total = g.choose(total)
	}
	for _, p := range g.grammar[section] {
		if total -= weight(p); total < 0 {
			return p
		}
	}
	panic("the grammar has no production for " + section)
}

// filling is one production while it is written.
type filling struct {
	*generator
	kind  string
	depth int
	outer []variable
	names map[string]string
}

func (f *filling) fill(piece string) string {
	if piece[0] == '$' {
		return f.name(piece)
	}
	if piece[0] != '{' {
		return piece
	}
	hole := strings.ReplaceAll(piece[1:len(piece)-1], "same", f.kind)
	switch names, kind, declares := strings.Cut(hole, "="); {
	case declares:
		f.declare(strings.Fields(names), kind)
	case hole == "/":
		f.locals = f.outer
	case hole == "^":
		f.locals = nil
	case hole == "captures":
	case hole == "victim":
		return victimMark
	case hole == "redefine?" && f.redefines:
		return f.expand("redefine", f.kind, f.depth)
	case hole == "redefine?":
	case hole[0] == '@' || hole[0] == '!':
		return f.variable(hole[1:], hole[0] == '!')
	case hole[0] == '*':
		items := make([]string, f.choose(4))
		for i := range items {
			items[i] = f.expand(hole[1:], f.kind, f.depth)
		}
		return strings.Join(items, " ")
	case strings.Contains(hole, "#"):
		count, text, _ := strings.Cut(hole, "#")
		return strings.Repeat(text, map[string]int{"few": 7, "many": 70, "lots": 135}[count])
	default:
		return f.expand(hole, f.kind, f.depth)
	}
	return ""
}

func (f *filling) declare(names []string, kind string) {
	for _, name := range names {
		if name[0] != '$' {
			f.globals = append(f.globals, variable{name, kind})
		} else if v := (variable{f.name(name), kind}); name[1] < 'a' {
			f.globals = append(f.globals, v)
		} else {
			f.locals = append(slices.Clip(f.locals), v)
		}
	}
}

// name gives $a a name from a small pool, so that shadowing is common, and $A a new one.
func (f *filling) name(placeholder string) string {
	if name, ok := f.names[placeholder]; ok {
		return name
	}
	pool := strings.Fields("a b c d f g h n x y xs")
	if f.sloppy && f.oneIn(12) {
		pool = strings.Fields(`+ - < = car cdr cons list not if let quote eval <- \ prog and`)
	}
	for _, taken := range f.names {
		pool = slices.DeleteFunc(pool, func(name string) bool { return name == taken })
	}
	if placeholder[1] < 'a' || len(pool) == 0 {
		f.lastName++
		pool = []string{fmt.Sprint("v", f.lastName)}
	}
	f.names[placeholder] = pick(f.generator, pool)
	return f.names[placeholder]
}

// variable returns a name in scope that holds a kind of value, and prefers the nearest.
func (g *generator) variable(kind string, assigned bool) string {
	var fitting []string
	seen := map[string]bool{}
	for _, v := range slices.Backward(slices.Concat(g.globals, g.locals)) {
		if !seen[v.name] && (v.kind == kind || !assigned && (kind == "any" || kind == "num" && v.kind == "counter")) {
			fitting = append(fitting, v.name)
		}
		seen[v.name] = true
	}
	if len(fitting) == 0 {
		return "the-" + kind
	}
	return fitting[min(g.choose(len(fitting)), g.choose(len(fitting)))]
}

const victimMark = "\x00"

// aimRedefinitions makes a form redefine a builtin that it also uses.
func (g *generator) aimRedefinitions(form string) string {
	if !strings.Contains(form, victimMark) {
		return form
	}
	builtins := strings.Fields(`+ - * / % < <= > >= = <> not nil? num? sym? lst? atm? chr? car cdr cadr cddr cons list len map get put
		if when unless prog while and or cond match |> let \ def setq <- with fluid catch finally for collect range ifs escape table:of`)
	used := []string{"+", "quote"}
	for word := range strings.FieldsFuncSeq(form, func(c rune) bool { return strings.ContainsRune(" ()'`", c) }) {
		if slices.Contains(builtins, word) {
			used = append(used, word)
		}
	}
	return strings.ReplaceAll(form, victimMark, pick(g, used))
}
