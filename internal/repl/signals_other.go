//go:build !unix

package repl

// guard has no signals to guard against here.
func (*terminal) guard() (stop func()) { return func() {} }

// suspend has no job control to use here.
func (*terminal) suspend() {}
