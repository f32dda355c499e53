package repl

import (
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/mnml/mnml/value"
)

// signalStatus plus a signal's number is the exit status after that signal.
const signalStatus = 128

// listen interrupts the interpreter at each signal that asks it to stop, until
// the returned function is called. Any but Ctrl-C also closes the prompts.
func (c *console) listen() (stop func()) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // Under nohup it has to stay ignored.
		signals = append(signals, syscall.SIGHUP)
	}
	return onSignal(func(sig os.Signal) {
		if sig != os.Interrupt {
			c.terminated.Store(&value.Error{Kind: value.Quit, Status: signalStatus + int(sig.(syscall.Signal))})
		}
		if sig == syscall.SIGTERM {
			signal.Reset(sig) // A second SIGTERM then ends a process that is stuck.
		}
		c.s.Interrupt()
	}, signals...)
}

// onSignal calls handle for each of the signals that arrives, until the returned function is called.
func onSignal(handle func(os.Signal), signals ...os.Signal) (stop func()) {
	arrived := make(chan os.Signal, 1)
	signal.Notify(arrived, signals...)
	go func() {
		for sig := range arrived {
			handle(sig)
		}
	}()
	return sync.OnceFunc(func() {
		signal.Stop(arrived)
		close(arrived)
	})
}
