package host

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// This file finds out what a path really names. A path such as /dev/fd/1 looks
// like a link to a file, but stands for a stream that others are writing too.
// To empty that file, or to rename another over it, would lose their output.

// standardPath returns the descriptor that a path such as /dev/stderr names, on any system and with no grant.
func standardPath(name string) (fd int, ok bool) {
	switch name {
	case "/dev/stdin":
		return 0, true
	case "/dev/stdout":
		return 1, true
	case "/dev/stderr":
		return 2, true
	}
	return noDescriptor, false
}

// namedDescriptor is a descriptor of the system's that a path stands for.
type namedDescriptor struct {
	number int
	own    bool // it belongs to this process
}

func (d *namedDescriptor) isStandard() bool { return d != nil && d.own && d.number <= 2 }

// followLinks returns what a symbolic link leads to, which need not exist yet. It stops at the name of a descriptor.
// It cleans no path, because .. after a linked folder is not the folder before it.
func followLinks(name string) (target string, descriptor *namedDescriptor) {
	const maxLinks = 255 // A loop is an error when the path is used.
	for range maxLinks {
		if descriptor = descriptorNamed(name); descriptor != nil {
			break
		}
		next, err := os.Readlink(name)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(name); !filepath.IsAbs(next) {
			next = folder + next
		}
		name = next
	}
	return name, descriptor
}

// descriptorNamed returns nil unless a path is an entry of /dev/fd or of /proc/PID/fd.
func descriptorNamed(name string) *namedDescriptor {
	folder, base := filepath.Split(name)
	number, err := strconv.ParseUint(base, 10, 31)
	if err != nil {
		return nil
	}
	switch folder = realPath(folder + "."); {
	case folder == "/dev/fd":
		return &namedDescriptor{int(number), true}
	case strings.HasPrefix(folder, "/proc/") && strings.HasSuffix(folder, "/fd"):
		return &namedDescriptor{int(number), strings.HasPrefix(folder, realPath("/proc/self")+"/")}
	}
	return nil
}

// realPath returns a path as an absolute one with no links in it, as far as it exists.
func realPath(name string) string {
	if !filepath.IsAbs(name) {
		if folder, err := os.Getwd(); err == nil {
			if resolved, err := filepath.EvalSymlinks(folder + string(filepath.Separator) + name); err == nil {
				return resolved
			}
		}
	} else if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return filepath.Clean(name)
}

// showsEnvironment reports whether a path leads to where Linux shows a process's environment.
func showsEnvironment(name string) bool {
	resolved := realPath(name)
	return strings.HasPrefix(resolved, "/proc/") && filepath.Base(resolved) == "environ"
}

// LocateScript returns a name that is the same for every path to one script,
// and the folder that the script's own loads are relative to. A script that is
// reached through a link finds its neighbours where it really lies. One that
// comes from a descriptor or a terminal lies nowhere, and uses the working directory.
func (h *Host) LocateScript(name string) (identity, folder string) {
	actual := filepath.Clean(h.ExpandHome(name))
	if h.FS != nil {
		return actual, filepath.Dir(actual)
	}
	target, descriptor := followLinks(actual)
	if info, err := os.Stat(actual); descriptor != nil || err == nil && info.Mode()&os.ModeDevice != 0 {
		return target, ""
	}
	if resolved, err := filepath.EvalSymlinks(actual); err == nil {
		actual = resolved
	}
	return realPath(actual), filepath.Dir(actual)
}
