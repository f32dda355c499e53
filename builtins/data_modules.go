package builtins

// dataModules are the modules with prefixed names that make and reshape data.
func dataModules() []module {
	return []module{}
}
