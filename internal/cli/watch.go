package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// How long the command waits for a program that was told to stop. It needs to
// only when the program is blocked in a write, or cleans up without end.
const (
	secondSignalGrace = 500 * time.Millisecond
	terminationGrace  = 5 * time.Second // nobody is there to send a second SIGTERM
	timeoutGrace      = 2 * time.Second
)

// subscribe returns the signals that stop a program, but for those that the
// parent has had ignored, as nohup does.
func subscribe() chan os.Signal {
	// A write to a closed pipe then fails, where it would kill the process
	// before any cleanup. Ignoring SIGPIPE would pass on to children.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 4)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	return signals
}

// watch runs work, and interrupts the interpreter at each signal. It leaves
// work behind if that does not stop in time.
func (r *run) watch(ctx context.Context, work func() ending) ending {
	done := make(chan ending, 1)
	go func() { done <- work() }()

	var insist, giveUp <-chan time.Time
	for expired := ctx.Done(); ; {
		select {
		case end := <-done:
			return end
		case s := <-r.signals:
			if s == os.Interrupt && r.atPrompt() {
				continue
			}
			first := r.stoppedBy.CompareAndSwap(0, int32(s.(syscall.Signal)))
			r.s.Interrupt()
			if !first && giveUp == nil {
				giveUp = time.After(secondSignalGrace)
			} else if s != os.Interrupt {
				insist = time.After(terminationGrace)
			}
		case <-insist:
			r.s.Interrupt()
			giveUp = time.After(secondSignalGrace)
		case <-expired:
			expired, giveUp = nil, time.After(timeoutGrace)
		case <-giveUp:
			if !r.atPrompt() { // or the terminal would stay raw
				return ending{status: r.abandon()}
			}
			giveUp = time.After(timeoutGrace)
		}
	}
}

func (r *run) abandon() int {
	if s := r.stoppedBy.Load(); s != 0 {
		return statusSignal + int(s)
	}
	said := make(chan struct{})
	go func() { // standard error may be what is blocked
		r.complain("budget error: the time is up")
		close(said)
	}()
	select {
	case <-said:
	case <-time.After(timeoutGrace):
	}
	return statusFailed
}
