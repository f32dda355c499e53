package host

import (
	"io/fs"

	"github.com/mnml/mnml/value"
)

// Grants say what a program may reach. The zero value grants nothing.
type Grants struct {
	Files       bool  // the operating system's files, to read and to write
	FS          fs.FS // files to read, in place of the operating system's
	Processes   bool
	Network     bool
	Environment bool
}

// need raises an io error, whose cause is fs.ErrPermission, unless a thing is granted.
func need(granted bool, what, action string) {
	if !granted {
		panic(&value.Error{
			Kind: value.IOError, Cause: fs.ErrPermission,
			Message: "cannot " + action + ": the sandbox does not allow " + what,
		})
	}
}

// CanRead reports whether there are files to read.
func (g Grants) CanRead() bool { return g.Files || g.FS != nil }

func (g Grants) needToRead(action string) { need(g.CanRead(), "files", action) }

func (g Grants) needToWrite(action string) { need(g.Files, "changes to files", action) }

func (g Grants) needProcesses(action string) { need(g.Processes, "processes", action) }

func (g Grants) needNetwork(action string) { need(g.Network, "the network", action) }
