package builtins

func breakBuiltins() []builtin { return nil }
