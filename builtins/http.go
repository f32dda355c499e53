package builtins

func httpBuiltins() []builtin { return nil }
