package builtins

func jsonBuiltins() []builtin { return nil }
