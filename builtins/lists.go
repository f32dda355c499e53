package builtins

func listBuiltins() []builtin { return nil }
