//go:build !unix

package repl

// guard has no signals to guard against here.
func (*terminal) guard() (stop func()) { return func() {} }

// typedAhead has no mode switch to save keys from here.
func typedAhead() []byte { return nil }

// suspend has no job control to use here.
func (*terminal) suspend() {}
