package builtins

func fileBuiltins() []builtin { return nil }
