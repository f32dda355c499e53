package builtins

// systemModules are the modules with prefixed names that reach files, processes, clocks and the network.
func systemModules() []module {
	return []module{}
}
