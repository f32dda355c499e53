package builtins

import (
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func fsBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(fs:stat PATH)", Kinds: "text -> table", Fn: fileStatus,
			Doc: "Returns the kind (file, dir, link or other), size, modified and mode of a file or of a link itself, or NIL.",
		},
		{
			Usage: "(fs:read PATH)", Kinds: "text -> text", Doc: "Returns a file's bytes exactly, with any byte-order mark.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				defer m.Host.ReadFromFile(pathArg(m, args[0]))()
				m.Host.In.KeepBytes()
				return textResult(m, m.Host.In.ReadAll())
			},
		},
		{
			Usage: "(fs:mkdir PATH)", Kinds: "text -> truth", Doc: "Makes a folder and its parents, unless they exist, and returns T.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				m.Host.MakeFolder(pathArg(m, args[0]))
				return value.True()
			},
		},
		{
			Usage: "(fs:remove PATH [OPTIONS])", Kinds: "text list|table -> truth",
			Doc: "Deletes a file, a link or an empty folder, and returns T. With the option recursive, a folder's contents go too.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				m.Host.Remove(pathArg(m, args[0]), optionsArg(m, args, 1, "recursive").flag("recursive"))
				return value.True()
			},
		},
		{
			Usage: "(fs:move FROM TO [OPTIONS])", Kinds: "text text list|table -> truth", Fn: transfer((*host.Host).Move),
			Doc: "Moves or renames a file or a folder, and returns T. It overwrites TO only with the option replace.",
		},
		{
			Usage: "(fs:copy FROM TO [OPTIONS])", Kinds: "text text list|table -> truth", Fn: transfer((*host.Host).Copy),
			Doc: "Copies a file or a folder with its modes and times, and returns T. It overwrites TO only with the option replace.",
		},
		{
			Usage: "(fs:glob PATTERN)", Kinds: "text -> list", Fn: sortedPaths((*host.Host).Glob),
			Doc: "Returns the paths that match a pattern such as \"src/**/*.l\", sorted.",
		},
		{
			Usage: "(fs:walk PATH)", Kinds: "text -> list", Fn: sortedPaths((*host.Host).Walk),
			Doc: "Returns the paths of all files beneath a folder, sorted. It goes through no link.",
		},
		{
			Usage: "(fs:cwd)", Kinds: "-> text", Doc: "Returns the working directory.",
			Fn: func(m *kit.Kit, _ []value.Value) value.Value { return m.String(m.Host.Absolute(".")) },
		},
		{
			Usage: "(fs:with-temp F)", Kinds: "function -> any", Callback: kit.Returned,
			Doc: "Calls F with the path of a new temporary folder, removes that however F ends, and returns F's result.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				fn := m.Callable(args[0])
				folder, remove := m.Host.TempFolder()
				return restoring(m, remove, func() value.Value { return m.Apply(fn, m.String(folder)) })
			},
		},
	}
}

func fileStatus(m *kit.Kit, args []value.Value) value.Value {
	info := m.Host.Stat(checkedName(m.TextArg(args[0])))
	if info == nil {
		return value.Nil()
	}
	var kind string
	switch info.Mode().Type() {
	case 0:
		kind = "file"
	case fs.ModeDir:
		kind = "dir"
	case fs.ModeSymlink:
		kind = "link"
	default:
		kind = "other"
	}
	mode := int64(info.Mode().Perm())
	for i, bit := range []fs.FileMode{fs.ModeSticky, fs.ModeSetgid, fs.ModeSetuid} { // Go keeps these elsewhere than chmod does.
		if info.Mode()&bit != 0 {
			mode |= 0o1000 << i
		}
	}
	return record(m, field{"kind", m.Symbol(kind)}, field{"size", m.Int64(info.Size())},
		field{"modified", floatSeconds(info.ModTime())}, field{"mode", value.Int(mode)})
}

func transfer(carry func(h *host.Host, from, to string, replacing bool)) func(*kit.Kit, []value.Value) value.Value {
	return func(m *kit.Kit, args []value.Value) value.Value {
		carry(m.Host, pathArg(m, args[0]), pathArg(m, args[1]), optionsArg(m, args, 2, "replace").flag("replace"))
		return value.True()
	}
}

func sortedPaths(search func(h *host.Host, start string, each func(path string))) func(*kit.Kit, []value.Value) value.Value {
	return func(m *kit.Kit, args []value.Value) value.Value {
		const bytesInSlice = 32
		var paths []string
		size := 0
		search(m.Host, pathArg(m, args[0]), func(path string) {
			paths, size = append(paths, path), size+len(path)+bytesInSlice
			m.Reserve(size)
		})
		slices.Sort(paths)
		var list value.ListBuilder
		for _, path := range slices.Compact(paths) {
			m.Step(1)
			list.Add(&m.Heap, m.String(path))
		}
		return asList(list.List())
	}
}

func pathBuiltins() []builtin {
	part := func(of func(path string) string) func(*kit.Kit, []value.Value) value.Value {
		return func(m *kit.Kit, args []value.Value) value.Value {
			return textResult(m, of(checkedName(m.TextArg(args[0]))))
		}
	}
	return []builtin{
		{
			Usage: "(path:join PART ...)", Kinds: "text -> text", Doc: "Joins the parts with the system's separator, and cleans the result.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				joined := ""
				for _, part := range args {
					joined = checkedName(filepath.Join(joined, checkedName(m.TextArg(part))))
					m.StepBytes(len(joined))
				}
				return textResult(m, joined)
			},
		},
		{Usage: "(path:base PATH)", Kinds: "text -> text", Doc: "Returns the last part of a path: its file name.", Fn: part(filepath.Base)},
		{Usage: "(path:dir PATH)", Kinds: "text -> text", Doc: `Returns all but the last part of a path: its folder, or ".".`, Fn: part(filepath.Dir)},
		{Usage: "(path:ext PATH)", Kinds: "text -> text", Doc: "Returns a file name's extension, from its last dot on, or NIL.", Fn: part(filepath.Ext)},
		{
			Usage: "(path:abs PATH)", Kinds: "text -> text", Doc: "Returns a path as a clean, absolute one. It follows no link.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return m.String(m.Host.Absolute(checkedName(m.TextArg(args[0]))))
			},
		},
	}
}
