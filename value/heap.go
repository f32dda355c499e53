package value

// Owner is the interpreter, as far as values need it.
type Owner interface {
	// View returns a function as the list (ARGS CLOSURE . BODY).
	View(function Value) Value
	// BuiltinName returns the name of a value of KindBuiltin.
	BuiltinName(builtin Value) string
	// Brief prints a value, cut short, for a message.
	Brief(v Value) string
	// Poll is called when Fuel runs out. It refuels, or stops the program.
	Poll()
	// Reserve stops the program unless so many more bytes fit in its memory budget.
	Reserve(bytes int)
	// CodeChanged is called when a list that was passed to Watch may have changed.
	CodeChanged()
}

// Heap makes and walks the values of one interpreter, and meters both.
type Heap struct {
	// Fuel is the number of steps until the next Poll.
	Fuel   int
	credit int64 // bytes until the next sample

	// Spliced is set once Splice has run. Until then no list is circular.
	Spliced bool

	owner  Owner
	meter  meter
	stamp  uint64
	streak streak

	layouts *[128][]Value // the keys of recent records; see Heap.layout
}

// Init readies a heap. A memory budget of 0 means none.
func (h *Heap) Init(owner Owner, memoryBudget int64) {
	h.owner = owner
	h.meter.init(memoryBudget)
	h.credit = h.meter.nextInterval()
}

// DropCaches lets go of the values that the heap keeps only to make others faster.
func (h *Heap) DropCaches() {
	h.EndStreak()
	h.layouts = nil
}

// Step accounts for n steps of work. Any loop whose length a program controls
// calls it, which is what lets an interrupt or a budget stop that loop.
func (h *Heap) Step(n int) {
	if h.Fuel -= n; h.Fuel < 0 {
		h.owner.Poll()
	}
}

// StepBytes accounts for one pass over n bytes.
func (h *Heap) StepBytes(n int) { h.Step(1 + n>>5) }

// Brief prints a value, cut short, for a message.
func (h *Heap) Brief(v Value) string { return h.owner.Brief(v) }

// BuiltinName returns the name of a value of KindBuiltin.
func (h *Heap) BuiltinName(builtin Value) string { return h.owner.BuiltinName(builtin) }

// WrittenAsText tells an owner that cares that the insides of a function are being written as text.
func (h *Heap) WrittenAsText(function Value) {
	if owner, ok := h.owner.(interface{ WrittenAsText(function Value) }); ok {
		owner.WrittenAsText(function)
	}
}

// NewStamp returns a number that no Symbol.Stamp holds yet.
func (h *Heap) NewStamp() uint64 {
	h.stamp++
	return h.stamp
}
