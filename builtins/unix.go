package builtins

import (
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func unixBuiltins() []builtin {
	return append([]builtin{
		{
			Usage: "(listen PORT [HOST])", Kinds: "integer text -> integer",
			Doc: "Returns a descriptor that listens on a TCP port, on loopback unless HOST is given.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return descriptor(m.Host.Listen(interfaceArg(m, args[1:]), portArg(m, args[0])))
			},
		},
		{
			Usage: "(accept FD)", Kinds: "integer -> list",
			Doc: "Waits for a connection, and returns (FD HOST . PORT).",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				fd, hostName, port := m.Host.Accept(descriptorArg(m, args[0]))
				return m.Cons(descriptor(fd), m.Cons(m.String(hostName), value.Int(int64(port))))
			},
		},
		{
			Usage: "(connect HOST SERVICE)", Kinds: "text text|integer -> integer",
			Doc: "Returns the descriptor of a TCP connection to a port or a named service.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return descriptor(m.Host.Connect(hostArg(m, args[0]), serviceArg(m, args[1])))
			},
		},
		{
			Usage: "(pipe)", Kinds: "-> list",
			Doc: "Returns the descriptors of a new pipe, (READ . WRITE).",
			Fn: func(m *kit.Kit, _ []value.Value) value.Value {
				read, write := m.Host.Pipe()
				return m.Cons(descriptor(read), descriptor(write))
			},
		},
		{
			Usage: "(close FD ...)", Kinds: "integer -> truth",
			Doc: "Closes descriptors, and returns T.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				for _, fd := range args {
					m.Host.CloseDescriptor(descriptorArg(m, fd))
				}
				return value.True()
			},
		},
		{
			Usage: "(dup FD [TO])", Kinds: "integer integer -> integer",
			Doc: "Returns another descriptor for the same stream: TO, or the lowest that is free.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				if len(args) == 1 {
					return descriptor(m.Host.Dup(descriptorArg(m, args[0])))
				}
				m.Host.DupTo(descriptorArg(m, args[0]), descriptorArg(m, args[1]))
				return args[1]
			},
		},
		{
			Usage: "(unlink PATH)", Kinds: "text -> truth",
			Doc: "Removes a file, and returns T.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				path := pathArg(m, args[0])
				return value.Bool(succeeds(m, func() { m.Host.Unlink(path) }))
			},
		},
		{
			Usage: "(select FDS ON-READ ON-ERROR)", Kinds: "list function function|nil -> list", Callback: kit.Tested,
			Doc: "Waits, calls ON-READ with each ready descriptor (NIL closes it, a number adds one) and returns (FDS ERROR-FDS).",
			Fn:  selectReady,
		},
	}, processBuiltins()...)
}

func descriptor(fd int) value.Value { return value.Int(int64(fd)) }

func descriptorArg(m *kit.Kit, v value.Value) int {
	if !v.IsInt() {
		panic(m.Expected("a descriptor", v))
	}
	return m.IntArg(v)
}

func portArg(m *kit.Kit, v value.Value) int {
	if !v.IsInt() || v.Int() < 0 || v.Int() > 65535 {
		panic(m.Expected("a port from 0 to 65535", v))
	}
	return int(v.Int())
}

func hostArg(m *kit.Kit, v value.Value) string { return filledTextArg(m, "a host name", v) }

func serviceArg(m *kit.Kit, v value.Value) string {
	if v.IsInt() {
		portArg(m, v)
		return plainText(m, v)
	}
	return filledTextArg(m, "a port or the name of a service", v)
}

// interfaceArg returns where to listen, from an optional argument. Empty means everywhere.
func interfaceArg(m *kit.Kit, optional []value.Value) string {
	switch {
	case len(optional) > 0:
		return hostArg(m, optional[0])
	case m.Dialect.ListenOnAll:
		return ""
	}
	return "127.0.0.1"
}

// selection is one round of select.
type selection struct {
	m               *kit.Kit
	onRead, onError value.Value
	added           []int
	failed          value.ListBuilder
}

func selectReady(m *kit.Kit, args []value.Value) value.Value {
	round := selection{m: m, onRead: m.Callable(args[1])}
	if !args[2].IsNil() {
		round.onError = m.Callable(args[2])
	}
	var set []host.Watched
	seen := map[int]bool{}
	for item := range m.Items(m.ListArg(args[0])) {
		if fd := descriptorArg(m, item); !seen[fd] {
			set, seen[fd] = append(set, m.Host.Watch(fd)), true
		}
	}
	m.Host.Select(set)
	for _, w := range set {
		round.serve(w)
	}
	var kept value.ListBuilder
	clear(seen)
	for _, w := range set {
		if !w.Failed && m.Host.StillOpen(w) {
			kept.Add(&m.Heap, descriptor(w.FD))
			seen[w.FD] = true
		}
	}
	for _, fd := range round.added {
		if !seen[fd] {
			kept.Add(&m.Heap, descriptor(fd))
			seen[fd] = true
		}
	}
	return m.List(kept.List(), round.failed.List())
}

// serve calls the function for a descriptor, unless an earlier call has closed it.
func (s *selection) serve(w host.Watched) {
	m, fn, result := s.m, s.onRead, value.Nil()
	if !w.Ready && !w.Failed || !m.Host.StillOpen(w) {
		return
	}
	if w.Failed {
		fn = s.onError
		s.failed.Add(&m.Heap, descriptor(w.FD))
	}
	if !fn.IsNil() {
		result = m.Apply(fn, descriptor(w.FD))
	}
	switch {
	case result.IsNil() && m.Host.StillOpen(w):
		m.Host.CloseDescriptor(w.FD)
	case result.IsInt() && !w.Failed:
		s.added = append(s.added, m.IntArg(result))
	}
}
