package builtins

func tableBuiltins() []builtin { return nil }
