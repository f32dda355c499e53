package builtins

func unixBuiltins() []builtin { return nil }
