//go:build linux || darwin

package host

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// accessList is the extended attribute in which Linux keeps a file's ACL.
const accessList = "system.posix_acl_access"

// copyAttributes gives a file the extended attributes of another, as many as it
// can, and returns the first failure. One for the ACL is an errAccessList.
func copyAttributes(to *os.File, from string) (failure error) {
	fd := int(to.Fd())
	_ = unix.Fremovexattr(fd, accessList) // A new file inherits one from its folder.
	list, err := readSized(func(buffer []byte) (int, error) { return unix.Listxattr(from, buffer) })
	if err != nil {
		return unlessUnsupported(err)
	}
	names := strings.FieldsFunc(string(list), func(c rune) bool { return c == 0 })
	if i := slices.Index(names, accessList); i >= 0 { // It goes last, since it may take away the right to set the others.
		names = append(slices.Delete(names, i, i+1), accessList)
	}
	for _, name := range names {
		if name == "security.capability" || name == "security.ima" || name == "security.evm" {
			continue // These vouch for the old contents, so any write would void them.
		}
		data, err := readSized(func(buffer []byte) (int, error) { return unix.Getxattr(from, name, buffer) })
		if err == nil {
			err = unix.Fsetxattr(fd, name, data, 0)
		}
		setBySystem := strings.HasPrefix(name, "security.") || strings.HasPrefix(name, "com.apple.")
		switch {
		case err != nil && name == accessList:
			return fmt.Errorf("%w: %w", errAccessList, err)
		case err != nil && !setBySystem && failure == nil:
			failure = fmt.Errorf("its attribute %s cannot be kept: %w", name, err)
		}
	}
	return failure
}

// readSized makes a system call that tells the size of its result when it is given no buffer.
func readSized(read func(buffer []byte) (int, error)) ([]byte, error) {
	for {
		size, err := read(nil)
		if err != nil || size == 0 {
			return nil, err
		}
		buffer := make([]byte, size)
		if size, err = read(buffer); !errors.Is(err, unix.ERANGE) { // ERANGE says that the result grew meanwhile.
			return buffer[:max(size, 0)], err
		}
	}
}
