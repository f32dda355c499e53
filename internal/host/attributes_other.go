//go:build !linux && !darwin

package host

import "os"

// copyAttributes knows the extended attributes of Linux and macOS only.
func copyAttributes(*os.File, string) error { return nil }
