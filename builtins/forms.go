package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// formBuiltins are the forms of scope and control. Those without a body here are the evaluators' own.
func formBuiltins() []builtin {
	return []builtin{
		{Usage: "(quote . X)", Doc: "Returns X unevaluated.", Form: syntax.Quote},
		{Usage: "(if C A [B])", Doc: "Evaluates A if C is not NIL, and otherwise B.", Form: syntax.If},
		{Usage: "(when C . BODY)", Doc: "Evaluates BODY if C is not NIL.", Rewrite: when},
		{Usage: "(unless C . BODY)", Doc: "Evaluates BODY if C is NIL.", Rewrite: unless},
		{Usage: "(prog . BODY)", Doc: "Evaluates the forms in order, and returns the last value.", Form: syntax.Prog},
		{Usage: "(while C . BODY)", Doc: "Evaluates BODY for as long as C is not NIL, and returns its last value.", Form: syntax.While},
		{Usage: "(cond X [(PRED . EXPR) ...])", Doc: "Evaluates the EXPR of the first PRED that accepts X; _ accepts anything.", Form: syntax.Cond},
		{Usage: "(match X [(TEMPLATE . EXPR) ...])", Doc: "Evaluates the EXPR of the first literal TEMPLATE that X fits; _ fits anything.", Form: syntax.Match},
		{Usage: "(|> X [F ...])", Doc: "Passes X through each F in turn.", Form: syntax.Pipe},
		{Usage: "(let ((PATTERN . EXPR) ...) . BODY)", Doc: "Pushes a frame, binds in order, and evaluates BODY.", Form: syntax.Let},
		{Usage: `(\ ARGS . BODY)`, Doc: "Makes a function that captures the current stack.", Form: syntax.Lambda},
		{Usage: `(def NAME ARGS ["doc"] . BODY)`, Doc: "Sets a global to a function that captures nothing, and returns NAME.", Form: syntax.Def},
		{Usage: "(setq NAME EXPR)", Doc: "Sets a global, and returns the value.", Form: syntax.Setq},
		{Usage: "(with ALIST . BODY)", Doc: "Pushes a copy of ALIST as a frame, and evaluates BODY.", Form: syntax.With},
		{Usage: "(fluid ((NAME . EXPR) ...) . BODY)", Doc: "Gives globals new values until BODY is left.", Form: syntax.Fluid},
		{Usage: "(eval X [STACK])", Doc: "Evaluates X on the stack where eval is written, or on STACK.", Role: kit.Evaluates, Kinds: "any -> any"},
		{
			Usage: "(<- NAME VALUE)", Doc: "Changes the binding that the symbol NAME resolves to, and returns the old value.",
			Role: kit.UsesStack, Kinds: "symbol any -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return m.Assign(m.SymbolArg(args[0]), args[1], m.Stack())
			},
		},
		{
			Usage: "(closure [F])", Doc: "Returns a copy of the current stack, or of the one F captured, as a list of alists.",
			Role: kit.UsesStack, Kinds: "function -> list", Fn: closureOf,
		},
		{
			Usage: "(throw X)", Doc: "Raises any value.", Kinds: "any -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { panic(thrown(m, args[0])) },
		},
		{
			Usage: "(error A ...)", Doc: `Raises (user . "the text of the arguments").`, Kinds: "any -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				panic(&value.Error{Kind: value.UserError, Message: render(m, printer.Plain, args...)})
			},
		},
		{Usage: "(catch HANDLER . BODY)", Doc: "Evaluates BODY; if that raises X, returns (HANDLER X).", Wrap: catch},
		{Usage: "(finally CLEANUP . BODY)", Doc: "Evaluates BODY, and then CLEANUP however BODY was left.", Wrap: finally, Callback: kit.Discarded},
		{Usage: "(quit [STATUS])", Doc: "Ends the program, with an exit status from 0 to 255.", Kinds: "integer -> any", Fn: quit},
	}
}

func when(m *kit.Kit, operands []value.Value) value.Value {
	return m.Form("if", operands[0], m.Body(operands[1:]))
}

func unless(m *kit.Kit, operands []value.Value) value.Value {
	return m.Form("if", operands[0], value.Nil(), m.Body(operands[1:]))
}

func closureOf(m *kit.Kit, args []value.Value) value.Value {
	if len(args) == 0 {
		return m.Stack().View(&m.Heap, nil)
	}
	return m.Car(m.Cdr(m.Callable(args[0])))
}

// thrown makes the error for a thrown value. A caught error that is thrown again keeps its kind.
func thrown(m *kit.Kit, v value.Value) *value.Error {
	err := &value.Error{Kind: value.UserError, Thrown: &v}
	if tag, rest, _ := m.Split(v); tag.Is(value.KindSymbol) {
		switch kind := value.ErrorKind(tag.Symbol().Name); kind {
		case value.SyntaxError, value.UnboundError, value.TypeError, value.ArityError,
			value.ArithError, value.IOError, value.DepthError, value.UserError:
			if message, ok := m.Text(rest); ok {
				err.Kind, err.Message = kind, message
				return err
			}
		default: // A program cannot raise the kinds that no catch handles.
		}
	}
	err.Message = "nothing caught " + m.Brief(v)
	return err
}

func catch(m *kit.Kit, handler, body kit.Thunk) value.Value {
	fn := handler()
	result, err := m.Catch(body)
	if err == nil {
		return result
	}
	if fn.IsNil() { // most likely a misspelt name, which must not hide what was raised
		panic(value.Errorf(value.TypeError, "the handler of catch is NIL, not a function; it was to receive %s", m.Brief(m.ErrorValue(err))))
	}
	return m.Apply(fn, m.ErrorValue(err))
}

func finally(m *kit.Kit, cleanup, body kit.Thunk) value.Value {
	result, err := m.Try(body)
	switch {
	case err == nil:
		cleanup()
		return result
	case !m.CleansUp(err):
	case err.Kind.Catchable() || err.Kind == value.Escape:
		cleanup()
	default:
		// An error in the cleanup must not turn a quit or an interrupt into something to catch.
		if _, failed := m.Try(cleanup); failed != nil && !failed.Kind.Catchable() && failed.Kind != value.Escape {
			err = failed
		} else if failed != nil {
			err.Cause = failed
		}
	}
	panic(err)
}

func quit(m *kit.Kit, args []value.Value) value.Value {
	status := 0
	if len(args) > 0 {
		if status = m.IntArg(args[0]); status < 0 || status > 255 {
			panic(m.Expected("a status from 0 to 255", args[0]))
		}
	}
	panic(&value.Error{Kind: value.Quit, Message: "the program quit", Status: status})
}
