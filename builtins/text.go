package builtins

func textBuiltins() []builtin { return nil }
