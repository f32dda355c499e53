package trace

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// frameTable gives each of the program's frames and stacks its index in the run.
type frameTable struct {
	frameIDs  map[frameIdentity]int
	stackIDs  map[*frame]int
	sameStack map[Stack]int
	cells     [][]int     // by frame: its values at present
	callers   map[int]int // by frame: the caller's stack, if it keeps that for eval
	callIn    map[*machine.Call]int
	globals   map[*value.Symbol]int  // the indexes in the frame of the globals
	everBound map[*value.Symbol]bool // by any frame of the program
}

// frameIdentity tells frames apart by their bindings, since the evaluator
// makes several frames over the same values: see Stack.
type frameIdentity struct {
	values *value.Value
	empty  *frame
}

func identityOf(f *frame) frameIdentity {
	if len(f.Values) == 0 {
		return frameIdentity{empty: f}
	}
	return frameIdentity{values: &f.Values[0]}
}

func (r *recorder) initFrames() {
	r.frameTable = frameTable{
		frameIDs: map[frameIdentity]int{}, stackIDs: map[*frame]int{}, sameStack: map[Stack]int{},
		cells: [][]int{nil}, callers: map[int]int{}, callIn: map[*machine.Call]int{},
		globals: map[*value.Symbol]int{}, everBound: map[*value.Symbol]bool{},
	}
	r.run.Frames, r.frameKeys = []Frame{{Title: "globals", At: Nowhere}}, []uint64{hashText("globals")}
	r.run.Stacks = []Stack{{}}
}

// stack returns the index of a stack, and records its frames that are new.
func (r *recorder) stack(top *frame) (id int) {
	var unknown []*frame
	for f := top; f != nil; f = f.Outer {
		if known, ok := r.stackIDs[f]; ok {
			id = known
			break
		}
		unknown = append(unknown, f)
	}
	for i := len(unknown) - 1; i >= 0; i-- {
		id = r.stackOn(unknown[i], id)
		r.stackIDs[unknown[i]] = id
	}
	return id
}

// stackOn returns the stack that a frame makes on another, which is that other if the frame is not the program's.
func (r *recorder) stackOn(f *frame, beneath int) int {
	if f.InLibrary() || r.titleOf(f.Scope) == "" {
		return beneath
	}
	id, known := r.frameIDs[identityOf(f)]
	switch {
	case known:
	case len(f.Values) == 0: // It is a copy that --compat has made, and no name can tell of which.
		return beneath
	default:
		id = r.addFrame(f, beneath)
	}
	stack := Stack{Frame: id, Visible: f.Scope.Visible, Beneath: beneath}
	if _, ok := r.sameStack[stack]; !ok {
		r.sameStack[stack], r.run.Stacks = len(r.run.Stacks), append(r.run.Stacks, stack)
		r.entries++
	}
	return r.sameStack[stack]
}

// titleOf says what made a frame, or returns "" for the evaluator's own bookkeeping.
func (r *recorder) titleOf(scope *closure.Scope) string {
	function := scope.Label
	if function == `\` {
		function = "a lambda"
	}
	switch scope.Origin {
	case closure.Call:
		if scope.Label == `\` && r.calledAs != "" {
			function = r.calledAs
		}
		return "call of " + function
	case closure.Curry:
		return "curried call of " + function
	case closure.Let:
		if isLoop(r.current()) {
			return "round of a loop"
		}
		return "let"
	case closure.With:
		return "with"
	case closure.List:
		return "alist"
	default:
		return ""
	}
}

func (r *recorder) addFrame(f *frame, beneath int) int {
	id, names := len(r.run.Frames), f.Scope.Names
	added := Frame{
		Title: r.titleOf(f.Scope), At: r.place(f.Scope.Pos), Beneath: beneath, First: r.now(), LastActive: r.now() - 1,
		Names: make([]string, len(names)), Values: make([]int, len(names)),
	}
	// The frame is entered before its values, which may be functions that captured it.
	r.frameIDs[identityOf(f)], r.run.Frames = id, append(r.run.Frames, added)
	r.cells, r.frameKeys = append(r.cells, make([]int, len(names))), append(r.frameKeys, r.keyAt(Push, added.At, "frame"))
	r.entries += 1 + len(names) + len(added.Title)/bytesPerEntry
	for i, name := range names {
		added.Names[i], r.everBound[name] = name.Name, true
		r.entries += len(name.Name) / bytesPerEntry
	}
	for i := range names {
		added.Values[i] = r.value(f.Values[i])
		r.cells[id][i] = added.Values[i]
	}
	if f.Scope.KeepsCaller {
		r.callers[id] = r.stack(closure.Held(f.Values[len(names)]))
	}
	return id
}

// binding returns the frame and the index of what a crawl has found, which is a global if it has no frame.
func (r *recorder) binding(name *value.Symbol, found closure.Binding) (id, index int) {
	if found.Frame != nil {
		r.stack(found.Frame)
		return r.frameIDs[identityOf(found.Frame)], found.Index
	}
	index, ok := r.globals[name]
	if !ok {
		globals := &r.run.Frames[Globals]
		index, r.globals[name] = len(globals.Names), len(globals.Names)
		globals.Names, globals.Values = append(globals.Names, name.Name), append(globals.Values, NoValue)
		r.cells[Globals] = append(r.cells[Globals], NoValue)
	}
	return Globals, index
}

// isLibrarys reports whether a global has a value that the program has not given it.
func (r *recorder) isLibrarys(name *value.Symbol) bool {
	_, isPrograms := r.globals[name]
	return name.Bound && !isPrograms && (!name.Set || value.Same(name.Global, name.Library))
}

// change records that a binding holds a value from the next step on.
func (r *recorder) change(id, index, v int) {
	if old := r.cells[id][index]; old != v {
		r.reached(valueNode, old, r.now()-1)
		r.cells[id][index] = v
		r.run.Frames[id].Changes = append(r.run.Frames[id].Changes, Change{r.now(), index, v})
	}
}
