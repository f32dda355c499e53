package builtins

func streamBuiltins() []builtin { return nil }
