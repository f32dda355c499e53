package builtins

// systemModules are the modules with prefixed names that reach files, processes, clocks and the network.
func systemModules() []module {
	return []module{
		{name: "fs", about: "Files and folders. [io.md](io.md#folders-moves-and-copies) has the rules.", builtins: [][]builtin{fsBuiltins()}},
		{name: "path", about: "Paths, as text.", builtins: [][]builtin{pathBuiltins()}},
		{name: "hash", about: "Checksums.", builtins: [][]builtin{hashBuiltins()}},
		{name: "proc", about: "Child processes. [io.md](io.md#child-processes) has the options.", builtins: [][]builtin{procBuiltins()}},
		{name: "time", about: "Dates and times. [io.md](io.md#dates-and-times) has the layouts.", builtins: [][]builtin{timeBuiltins()}},
		{name: "web", about: "HTTP requests and URLs. [io.md](io.md#http) has the options.", builtins: [][]builtin{webBuiltins()}},
		{name: "options", about: "A declared command line. [io.md](io.md#command-lines) has the rules.", builtins: [][]builtin{commandLineBuiltins()}},
	}
}
