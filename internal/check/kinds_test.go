package check

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// sample is an expression whose value has one kind.
type sample struct {
	source string
	kind   kinds
}

func samples() (all []sample) {
	for kind, sources := range map[kinds]string{
		isNil: "NIL", isTrue: "T", isInteger: "0;1;2", isFloat: "0.5", isChar: "^a;^,", isSymbol: "'a;'md5;'day;'nfc;'ARGV",
		isText:   `"a";"12";"a,b";"YQ==";"%s";"UTC";"2020-01-02";"http://a/b"`,
		isList:   `'(1 2);'("a" "b");'((a . 1));'(("a" "b"))`,
		isVector: `(vec:of '(1 2));(vec:of '("a"));(vec:of NIL)`, isTable: `(table '((a . 1)));(table)`,
		isFunction: `list;(\ (x) "a");(\ (a b) '(SKIP))`, isOther: "(heap:make <)",
	} {
		for source := range strings.SplitSeq(sources, ";") {
			all = append(all, sample{source, kind})
		}
	}
	slices.SortFunc(all, func(a, b sample) int { return strings.Compare(a.source, b.source) })
	return all
}

// trial calls one builtin in a sandbox, where it can reach no file, process or network.
type trial struct {
	*session.Session
	t       *testing.T
	builtin *machine.Builtin
	declared
	random  *rand.Rand
	samples []sample
	refused bool // the sandbox has stopped a call, so what the builtin accepts is not known
}

func (tr *trial) pick(wanted kinds) sample {
	for {
		if s := tr.samples[tr.random.IntN(len(tr.samples))]; s.kind&wanted != 0 {
			return s
		}
	}
}

// accepts reports whether some call succeeds with a value of some kinds as one argument, and with declared kinds as the others.
func (tr *trial) accepts(index int, wanted kinds, tries int) (accepted bool) {
	for range tries {
		call := "(" + tr.builtin.Name
		for i := range max(index+1, tr.builtin.Signature.Min, tr.random.IntN(len(tr.params)+1)) {
			if i == index {
				call += " " + tr.pick(wanted).source
			} else {
				call += " " + tr.pick(tr.param(i)).source
			}
		}
		call += ")"
		v, err := tr.EvalText(tr.t.Context(), "a.l", []byte(call))
		tr.refused = tr.refused || err != nil && errors.Is(err, fs.ErrPermission)
		if err == nil && wanted&tr.param(max(index, 0)) != 0 {
			require.NotZero(tr.t, kindOf(&tr.Heap, v)&(tr.result|isNil), "%s gives %s", call, tr.Brief(v))
		}
		if accepted = accepted || err == nil; accepted && wanted&tr.param(max(index, 0)) == 0 {
			break
		}
	}
	return accepted
}

// What a builtin declares is what the checker warns by, so it must be what the builtin does.
func TestDeclaredKindsAreTheRealOnes(t *testing.T) {
	// These answer for values that they have no use for, which is why the checker warns of them.
	lenient := strings.Fields(`car cdr caar cadr cdar cddr cadar caddr cadddr len str append $+ seq:dig bytes:string rand:seed`)
	// These do not return, or need a descriptor or a process.
	untried := strings.Fields(`throw error quit fork time:sleep accept close wait`)
	for _, entry := range builtins.Catalogue() {
		s := session.New(session.Config{Limits: budget.Limits{Steps: 100_000}})
		fn := s.Intern(entry.Name).Library
		if !fn.Is(value.KindBuiltin) || machine.NativeOf(fn).Builtin.Form != syntax.None {
			continue
		}
		t.Run(entry.Name, func(t *testing.T) {
			s.SetGlobal(s.Intern(entry.Name), fn)
			tr := &trial{Session: s, t: t, builtin: machine.NativeOf(fn).Builtin, random: rand.New(rand.NewPCG(1, 2)), samples: samples()}
			var known bool
			tr.declared, known = parseKinds(tr.builtin.Kinds)
			require.True(t, known && tr.builtin.Kinds != "", "its Kinds are %q", tr.builtin.Kinds)
			require.GreaterOrEqual(t, len(tr.params), min(1, tr.builtin.Signature.Min))
			require.True(t, tr.builtin.Signature.Max < 0 || len(tr.params) <= tr.builtin.Signature.Max, "it has kinds for too many parameters")
			if slices.Contains(untried, entry.Name) {
				return
			}
			if len(tr.params) == 0 {
				tr.accepts(-1, anyKind, 1)
			}
			for i, declared := range tr.params {
				assert.True(t, tr.accepts(i, declared, 150) || tr.refused, "it accepts no argument %d of its kinds", i+1)
				for kind := isTrue; kind < isOther && !tr.refused; kind <<= 1 {
					switch {
					case kind == isFunction && declared&isList != 0: // A function is a list, though seldom on purpose.
					case kind.misses(declared) && !slices.Contains(lenient, entry.Name):
						assert.False(t, tr.accepts(i, kind, 15), "it accepts %s as argument %d", kind, i+1)
					case kind&declared&^anyList != 0 && declared != anyKind && kind != isTable:
						assert.True(t, tr.accepts(i, kind, 15) || tr.accepts(i, kind, 200), "it refuses %s as argument %d", kind, i+1)
					}
				}
			}
		})
	}
}
