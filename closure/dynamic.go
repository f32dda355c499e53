package closure

import "github.com/mnml/mnml/value"

// compactAfter bounds how many frames pile up before shadowed ones are dropped.
const compactAfter = 24

// Over returns the stack that a call stands on under --compat: the captured
// frames, then the caller's. The copies share their values with the originals.
// The call is about to push a frame of the given scope.
func Over(h *value.Heap, scope *Scope, captured, caller *Frame) *Frame {
	if caller != nil && caller.Scope == scope && (captured == nil || caller.Outer.isCopyOf(captured)) {
		return caller.Outer // a function calls itself, and will shadow all that its last call bound
	}
	if caller = compact(h, caller); caller == nil {
		return captured
	}
	return relink(h, captured, caller, (*Frame).matters)
}

func (f *Frame) matters() bool {
	return f.Scope.Visible > 0 || f.Scope.Origin == itself || f.isCallOfDef()
}

// isCopyOf reports whether f is what Over made of the top of a captured stack.
func (f *Frame) isCopyOf(captured *Frame) bool {
	for captured != nil && !captured.matters() {
		captured = captured.Outer
	}
	return f != nil && captured != nil && f.Scope == captured.Scope &&
		len(f.Values) > 0 && &f.Values[0] == &captured.Values[0]
}

// compact drops the frames of a tall stack whose names are all shadowed. That
// keeps a lookup in a deep recursion short, and a tail call in constant space.
func compact(h *value.Heap, stack *Frame) *Frame {
	f := stack
	for range compactAfter {
		if f == nil || f.Scope.Origin == compacted {
			return stack
		}
		f = f.Outer
	}
	seen := h.NewStamp()
	kept := relink(h, stack, nil, func(f *Frame) (shows bool) {
		for _, name := range f.Scope.Names[:f.Scope.Visible] {
			shows = shows || name.Stamp != seen
			name.Stamp = seen
		}
		return shows
	})
	return Push(h, &Scope{Origin: compacted}, kept, nil)
}

// relink copies the chosen frames of a stack onto base.
func relink(h *value.Heap, stack, base *Frame, chosen func(*Frame) bool) *Frame {
	var few [16]*Frame
	kept := few[:0]
	for f := stack; f != nil; f = f.Outer {
		if chosen(f) {
			kept = append(kept, f)
		}
	}
	if len(kept) == 0 {
		return base
	}
	h.Fuel -= len(kept) >> 2
	copies := make([]Frame, len(kept))
	value.Charge(h, &copies[0], frameSize*len(kept))
	for i := len(kept) - 1; i >= 0; i-- {
		copies[i] = Frame{Scope: kept[i].Scope, Outer: base, Values: kept[i].Values}
		base = &copies[i]
	}
	return base
}

// Bridge returns the stack that a library function stands on under --compat.
// The caller's frames are out of its sight, and kept for Dynamic.
func Bridge(h *value.Heap, captured, caller *Frame) *Frame {
	return Push(h, &Scope{Origin: bridge, Library: true}, captured, []value.Value{Hold(caller)})
}

// Dynamic returns the stack that a call made on this one passes on under
// --compat: itself, or for the library's code that of the user who called it.
func (f *Frame) Dynamic() *Frame {
	for ; f.InLibrary(); f = f.Outer {
		if f.Scope.Origin == bridge {
			return Held(f.Values[0])
		}
	}
	return f
}
