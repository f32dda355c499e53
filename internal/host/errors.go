package host

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os"
	"os/exec"
	"time"

	"github.com/mnml/mnml/value"
)

// Reasons for a failure that the system has no error for.
var (
	errClosed     = errors.New("it is closed")
	errFolder     = errors.New("it is a folder")
	errNotRegular = errors.New("it is not a regular file")
	errAccessList = errors.New("its access control list cannot be kept")
)

// timeoutError is the end of the time that a program has allowed for one operation.
type timeoutError time.Duration

func (e timeoutError) Error() string {
	return fmt.Sprintf("timeout after %g s", time.Duration(e).Seconds())
}

// Failure returns the io error for an action that failed, such as "cannot open x".
func Failure(cause error, format string, args ...any) *value.Error {
	return &value.Error{Kind: value.IOError, Message: fmt.Sprintf(format, args...) + ": " + reason(cause).Error(), Cause: cause}
}

// reason strips the wrappers that would repeat the action and its object.
func reason(err error) error {
	for {
		switch err.(type) {
		case *fs.PathError, *os.LinkError, *os.SyscallError, *net.OpError, *url.Error, *exec.Error:
			if inner := errors.Unwrap(err); inner != nil {
				err = inner
				continue
			}
		}
		return err
	}
}
