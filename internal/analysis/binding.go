package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file is the part of the walk that binds names, and ties each mention to its binding.

// Binding is what a name means.
type Binding struct {
	Name     string
	Kind     Kind
	Frame    *Frame     // nil unless it is Local
	Mentions []*Mention // in all files, with those that bind it
	// Made is where a local is bound. It is nil for one that a rewrite has made up.
	Made     *Mention
	Assigned bool // some <- changes the local
	// Export ties a local of a module and the global NAME:EXPORT to each other.
	Export *Binding

	analysis *Analysis
	symbol   *value.Symbol
	before   *closure.Scope // what a local's initialiser stands on
	init     *Expr          // the initialiser, if the local has all of its value
	values   []*Expr        // what it is given
	arity    Arity
	used     bool
}

// Kind says where a binding comes from.
type Kind uint8

// The kinds.
const (
	Local   Kind = iota
	Global       // a file defines it
	Library      // the library does
	Host         // the Go program or the running interpreter does
	Unbound
)

// Mention is one occurrence of a name in code.
type Mention struct {
	outline.Span
	File     *File
	Binding  *Binding
	Role     Role
	Scope    Scope
	Distance int  // how many frames up a local is
	Captured bool // it is a local of a function further out
	Called   bool
	// Doubtful is set where the name may mean something else: in operands that are passed unevaluated, or under with.
	Doubtful bool
	// Written is false for a name that a rewrite has made up. No list of mentions has such a one.
	Written bool

	ambiguous bool // which binding it means depends on the time
}

// Role says what a mention does with its binding.
type Role uint8

// The roles.
const (
	Reads   Role = iota
	Binds        // it is in a pattern, or is the name of a def, a setq or a fluid
	Assigns      // it is quoted after <-
)

// Frame is the names of one let or parameter list.
type Frame struct {
	outline.Span // of the whole form
	File         *File
	Form         string // the head of that form, as it is written
	Bindings     []*Binding
	Function     *Function // that the frame belongs to, or nil
	Expr         *Expr     // the let, the lambda or the def

	in        *Context
	exposure  exposure
	exposedBy *Expr
}

// Function is a lambda or a def.
type Function struct {
	outline.Span // of the whole form
	File         *File
	Name         string // of a def
	Expr         *Expr
	Code         *machine.Lambda
	Frame        *Frame    // nil if it binds no name
	Outer        *Function // the one whose stack a lambda captures

	// moment is the function itself, or that of the code around it if it has returned by the time its form has.
	moment *Function
}

// localName sums up where a name is bound as a local.
type localName struct {
	first   value.Pos
	several bool
}

// Symbol returns the name as a symbol of the analysis's machine.
func (b *Binding) Symbol() *value.Symbol { return b.symbol }

func (a *Analysis) global(name *value.Symbol) *Binding {
	b := a.globals[name]
	if b != nil {
		return b
	}
	b = &Binding{Name: name.Name, Kind: Unbound, analysis: a, symbol: name}
	if _, defined := a.alongside[name]; defined {
		b.Kind = Global
	} else if _, defined := a.outside[name.Name]; defined {
		b.Kind = Host
	} else if name.Bound {
		b.Kind = Library
	}
	a.globals[name] = b
	return b
}

func (p *Program) frameOf(scope *closure.Scope) *Frame {
	if len(scope.Names) == 0 {
		return nil
	}
	return p.frames[&scope.Names[0]]
}

func (p *Program) bindingAt(place resolve.Place) *Binding {
	return p.frameOf(place.Scope).Bindings[place.Index]
}

// likeliest returns the binding that a name most likely has, if it is not global.
func (p *Program) likeliest(name *resolve.Name) *Binding {
	if name.Local != nil {
		return p.bindingAt(*name.Local)
	}
	return p.bindingAt(name.Later[0])
}

// made returns the first binding of a name that can be made by the time the code runs.
func (in *Context) made(name *resolve.Name) (b *Binding, distance int) {
	if name.Local != nil {
		return in.bindingAt(*name.Local), name.Local.Distance
	}
	for _, place := range name.Later {
		if b := in.bindingAt(place); b.Frame.in.Moment() != in.Moment() {
			return b, place.Distance
		}
	}
	return nil, 0
}

// mention records that a binding is named at a position.
func (s Scope) mention(b *Binding, pos value.Pos, role Role) *Mention {
	f := s.File
	m := &Mention{File: f, Binding: b, Role: role, Scope: s, Doubtful: s.doubtful}
	if pos == 0 {
		return m
	}
	m.Start = f.Offset(pos)
	m.End = m.Start + len(b.Name)
	if m.Written = strings.HasPrefix(f.Text[m.Start:], b.Name); !m.Written {
		m.Span, m.Written = f.SpanAt(pos), b.Kind == Local && role == Binds // (let (('a . 1))) binds quote.
	}
	if m.Written && (b.Kind == Local || !s.repeated) {
		b.Mentions = append(b.Mentions, m)
	}
	if m.Written && !s.repeated {
		f.Mentions = append(f.Mentions, m)
	}
	return m
}

// sortMentions also drops those that a rewrite has repeated.
func (f *File) sortMentions() {
	slices.SortStableFunc(f.Mentions, func(a, b *Mention) int { return cmp.Compare(a.Start, b.Start) })
	f.Mentions = slices.CompactFunc(f.Mentions, func(a, b *Mention) bool { return a.Start == b.Start })
}

// mentionForm records the head of a special form, for which the resolver makes no node.
func (p *Program) mentionForm(e *Expr) {
	form := e.Form()
	if !form.Is(value.KindPair) || !form.Pair().Car.Is(value.KindSymbol) {
		return
	}
	if _, isCall := e.Node.(*resolve.Call); isCall {
		return
	}
	if opaque, ok := e.Node.(*resolve.Opaque); ok && opaque.Err == nil {
		return
	}
	if head := form.Pair().Car; head.Symbol().Name != "quote" || head.Pos() != form.Pos() {
		e.Scope().mention(p.global(head.Symbol()), head.Pos(), Reads).Called = true
		e.Head = head.Symbol()
	}
}

// use ties a name that is read or assigned to its binding.
func (p *Program) use(e *Expr, name *resolve.Name, role Role) *Mention {
	b, distance := e.made(name)
	if b == nil {
		b = p.global(name.Symbol)
		p.readFree[name.Symbol] = p.readFree[name.Symbol] || e.Function != nil
	}
	m := e.Scope().mention(b, name.Form.Pos(), role)
	if !m.Written {
		m.Span = e.Span()
	}
	m.Distance, m.Called = distance, e.Purpose == Called
	if b.Kind != Local {
		m.Doubtful = m.Doubtful || e.IsOpen()
		return m
	}
	b.used, m.Captured, m.Doubtful = true, b.Frame.Function != e.Function, m.Doubtful || b.Frame.in.open != e.open
	for _, place := range name.Later {
		_, global := p.globalArity(name.Symbol)
		p.bindingAt(place).used, m.ambiguous = true, global || len(name.Later) > 1
	}
	return m
}

// declare makes the frame of an expression, and returns it with the context of the code on it.
func (p *Program) declare(e *Expr, in *Context, names syntax.Names, scope *closure.Scope) (*Frame, *Context) {
	if len(names.Symbols) == 0 {
		return nil, in
	}
	if slices.Contains(names.Symbols, p.hole) {
		in = e.opened(in)
	}
	f := &Frame{Span: e.Span(), File: in.File, Function: in.Function, Expr: e, in: in}
	f.Form = in.File.ItemAt(f.Start).Head()
	p.frames[&names.Symbols[0]], p.Frames = f, append(p.Frames, f)
	for i, name := range names.Symbols {
		b, pos := &Binding{Name: name.Name, Frame: f, analysis: p.Analysis, symbol: name}, names.Written[i]
		f.Bindings = append(f.Bindings, b)
		if e.Makes != nil && e.Makes.Code.Params.Gathers && name.Name == syntax.Optional {
			pos = 0 // The word is written, but not as a name.
		}
		if m := (Scope{in, scope}).mention(b, pos, Binds); m.Written {
			b.Made = m
		}
		if known, ok := p.locals[name]; !ok {
			p.locals[name] = localName{first: pos}
		} else if known.first != pos {
			p.locals[name] = localName{known.first, true}
		}
	}
	return f, in
}

func (p *Program) let(e *Expr, node *resolve.Let) {
	frame, in := p.declare(e, e.Context, node.Inner.Frame.Names, node.Inner.Scope)
	for i, init := range node.Inits {
		part := e.add(in, Kept, init.Value)
		start, end := init.Block.Scope.Visible, node.Inner.Scope.Visible
		if i+1 < len(node.Inits) {
			end = node.Inits[i+1].Block.Scope.Visible
		}
		for j := start; j < end; j++ {
			frame.Bindings[j].before = init.Block.Scope
		}
		if init.Pattern.IsName() {
			b := frame.Bindings[start]
			part.Purpose, part.Target, b.init, b.values = Stored, b, part, []*Expr{part}
			// The arity is trusted only if it cannot change with some other binding.
			if fn := p.calleeOf(init.Value); fn.Local != nil {
				b.arity = fn.or(Arity{})
			} else {
				b.arity = fn.Arity
			}
		} else if init.Pattern.Items == nil {
			part.Purpose = Discarded
		}
	}
	e.add(in, Passed, node.Body)
	if body, ok := node.Body.(*resolve.Seq); ok {
		for _, item := range body.Items {
			// A function of a module may call one that is defined after it.
			if assign := p.moduleAssign(item, node.Inner.Scope); p.member(assign) != nil {
				p.member(assign).arity = p.calleeOf(assign.Value).Arity
			}
		}
	}
}

func (p *Program) each(e *Expr, node *resolve.Each) {
	e.add(e.Context, Kept, node.Seq)
	_, in := p.declare(e, e.Context, node.Inner.Frame.Names, node.Inner.Scope)
	if body := e.add(in, Kept, node.Body); node.Kind == syntax.For {
		body.Purpose = Discarded
	}
}

func (p *Program) lambda(e *Expr, node *resolve.Lambda) {
	fn := &Function{Outer: e.Function}
	if fn.moment = fn; e.argumentsAtOnce() >= len(node.Code.Params.Items) {
		fn.moment = e.Moment()
	}
	p.formsTravel = p.formsTravel || node.Code.Params.TakesForms && !e.isCalled() && e.Purpose != Stored
	if p.mentions("closure") { // (closure F) shows all that F captured.
		p.expose(e, allNames)
	}
	p.function(e, *e.Context, fn, node.Code)
}

func (p *Program) def(e *Expr, node *resolve.Def) {
	m := p.Machine
	made, err := m.Catch(func() value.Value {
		_, made := m.Def(node.Operands, node.Pos, false)
		return made
	})
	if err != nil {
		p.malformed(e, err)
		return
	}
	name := m.Car(node.Operands)
	e.Mention = p.set(e, name, e)
	fn, in := &Function{Name: name.Symbol().Name}, *e.Context
	fn.moment, in.def, in.base, in.open, in.inTest = fn, fn, nil, nil, false
	p.function(e, in, fn, machine.FunctionOf(made).Lambda)
}

func (p *Program) function(e *Expr, in Context, fn *Function, code *machine.Lambda) {
	fn.Span, fn.File, fn.Expr, fn.Code = e.Span(), e.File, e, code
	if e.Makes, in.Function = fn, fn; !e.repeated {
		e.File.Functions = append(e.File.Functions, fn)
	}
	frame, body := p.declare(e, &in, code.Params.Names, code.Scope)
	fn.Frame = frame
	e.add(body, Returned, p.survey.Function(code).Root)
}

// set records that an expression gives a global a value.
func (p *Program) set(e *Expr, name value.Value, given *Expr) *Mention {
	b := p.global(name.Symbol())
	p.values[b.symbol] = append(p.values[b.symbol], given)
	if given != e {
		given.Target = b
	}
	if !e.repeated {
		b.values = append(b.values, given)
	}
	return e.Scope().mention(b, name.Pos(), Binds)
}

func (p *Program) assign(e *Expr, node *resolve.Assign) {
	part := e.add(e.Context, Kept, node.Value)
	switch member := p.member(node); {
	case member != nil:
		part.Purpose, part.Target, member.init = Stored, member, part
		member.values[0] = part
	case node.Target.Symbol == p.hole:
		p.expose(e, allNames)
	case node.Setq:
		part.Purpose, e.Mention = Stored, p.set(e, node.Target.Form, part)
		p.export(e, node)
	default:
		e.Mention = p.use(e, node.Target, Assigns)
		if b := e.Mention.Binding; b.Kind == Local {
			b.Assigned, b.values = true, append(b.values, part)
		} else {
			p.values[b.symbol] = append(p.values[b.symbol], part)
		}
	}
}

func (p *Program) fluid(e *Expr, node *resolve.Fluid) {
	m := p.Machine
	bindings := m.Slice(m.Car(m.Cdr(node.Form)))
	for i, init := range node.Inits {
		p.set(e, m.Car(bindings[i]), e.add(e.Context, Kept, init))
	}
	e.add(e.Context, Passed, node.Body)
}
