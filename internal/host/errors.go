package host

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/mnml/mnml/value"
)

// Failure returns the io error for an action that failed, such as "cannot open x".
func Failure(cause error, format string, args ...any) *value.Error {
	return &value.Error{Kind: value.IOError, Message: fmt.Sprintf(format, args...) + ": " + reason(cause).Error(), Cause: cause}
}

// reason strips the wrappers that would repeat the action and the path.
func reason(err error) error {
	for {
		switch err.(type) {
		case *fs.PathError, *os.LinkError, *os.SyscallError:
			err = errors.Unwrap(err)
		default:
			return err
		}
	}
}
