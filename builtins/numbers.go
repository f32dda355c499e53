package builtins

func numberBuiltins() []builtin { return nil }
