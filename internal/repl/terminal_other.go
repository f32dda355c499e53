//go:build !unix

package repl

// guard does nothing, since only Unix has SIGQUIT.
func (*terminal) guard() (stop func()) { return func() {} }

// typedAhead returns nothing, since only a Unix terminal loses keys when its mode changes.
func typedAhead() []byte { return nil }

// suspend does nothing, since only Unix has job control.
func (*terminal) suspend() {}
